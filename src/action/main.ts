import * as core from '@actions/core';
import { context } from '@actions/github';
import { z } from 'zod';
import { RepositoryCache } from '../git/remote-repository.js';
import type { RepositoryName } from '../github/pull-request.js';
import { plainText } from '../report/text/plain-text.js';
import { readVariable } from '../support/environment.js';
import { messageOf } from '../support/errors.js';
import { useProxy } from '../support/proxy.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import type { Host } from '../tasks/host.js';
import { jobForWorkflow, repositoryOfEvent } from '../tasks/jobs.js';
import { NOTHING_TO_DO, stoppedEarly, type Outcome } from '../tasks/outcome.js';
import { runJob } from '../tasks/run-job.js';
import { actionHost } from './host.js';
import { readInputs, readPullRequestInput } from './inputs.js';
import { showFailure, showOutcome } from './job-output.js';
import { readWorkflowJob } from './workflow-job.js';

const FORK_NOTE =
  "This pull request comes from a fork, so its token may be read-only whatever the workflow grants. The job's result and summary stand in for the status and the comments. For a full review and a status, comment /review on the pull request, outside any thread.";

const branch = z.object({ repo: z.object({ full_name: z.string() }) });
const branches = z.object({ head: branch, base: branch });

const isCommand = context.eventName.endsWith('_comment');
const warnings = new Set<string>();

function warn(message: string): void {
  if (!warnings.has(message)) core.warning(plainText(message));
  warnings.add(message);
}

function isFromFork(): boolean {
  const { data } = branches.safeParse(context.payload.pull_request);
  const differs = data?.head.repo.full_name !== data?.base.repo.full_name;
  return context.eventName !== 'pull_request_target' && differs;
}

/** The runner interrupts a cancelled job and waits some seconds: enough to conclude the status. */
function abortOnCancel(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.once(name, () => {
      controller.abort(stoppedEarly());
    });
  }
  return controller.signal;
}

/** The payload of a scheduled run may name no repository. */
function readRepository(): RepositoryName {
  const [owner, repo] = readVariable(process.env, 'GITHUB_REPOSITORY')?.split('/') ?? [];
  if (context.payload.repository === undefined && owner && repo) return { owner, repo };
  return repositoryOfEvent(context.eventName, context.payload);
}

async function buildHost(scratch: string): Promise<Host> {
  const inputs = await readInputs();
  const token = (): Promise<string> => Promise.resolve(inputs.token);
  const repository = readRepository();
  // The toolkit's own default for the GraphQL address is github.com, whatever the API's host is.
  const graphqlUrl = readVariable(process.env, 'GITHUB_GRAPHQL_URL');
  const api = { apiUrl: context.apiUrl, graphqlUrl, token };
  const cache = new RepositoryCache(scratch, process.env);
  const options = { ...inputs.options, signal: abortOnCancel() };
  const job = readWorkflowJob(process.env, repository, isCommand);
  return actionHost({ api, repository, cache, options, warn }, job);
}

async function handleEvent(): Promise<Outcome> {
  const number = readPullRequestInput(context.payload);
  const job = jobForWorkflow(context.eventName, context.payload, number);
  if (job === null) return NOTHING_TO_DO;
  try {
    return await withScratchFolder(async (scratch) => runJob(job, await buildHost(scratch)));
  } finally {
    if (warnings.size > 0 && isFromFork()) warn(FORK_NOTE);
  }
}

try {
  await useProxy(process.env);
  await showOutcome(await handleEvent(), [...warnings], isCommand);
} catch (error) {
  await showFailure(messageOf(error));
}
