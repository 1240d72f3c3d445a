import * as core from '@actions/core';
import { context } from '@actions/github';
import { RepositoryCache } from '../git/remote-repository.js';
import { commitStatusGate } from '../github/commit-status-gate.js';
import { connectGitHub } from '../github/connection.js';
import { pullRequestClient } from '../github/pull-request-client.js';
import { plainText } from '../report/text/plain-text.js';
import { readVariable } from '../support/environment.js';
import { messageOf } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import type { Host } from '../tasks/host.js';
import { jobForEvent, repositoryOfEvent } from '../tasks/jobs.js';
import { NOTHING_TO_DO, type Outcome } from '../tasks/outcome.js';
import { runJob } from '../tasks/run-job.js';
import { readInputs } from './inputs.js';
import { showFailure, showOutcome } from './job-output.js';

const warnings = new Set<string>();

function warn(message: string): void {
  if (!warnings.has(message)) core.warning(plainText(message));
  warnings.add(message);
}

async function buildHost(scratch: string): Promise<Host> {
  const inputs = await readInputs();
  const token = (): Promise<string> => Promise.resolve(inputs.token);
  const repository = repositoryOfEvent(context.eventName, context.payload);
  // The toolkit's own default for the GraphQL address is github.com, whatever the API's host is.
  const graphqlUrl = readVariable(process.env, 'GITHUB_GRAPHQL_URL');
  const connection = connectGitHub({ apiUrl: context.apiUrl, graphqlUrl, token });
  const cache = new RepositoryCache(scratch, process.env);
  return {
    repository,
    options: inputs.options,
    pullRequest: (number) => pullRequestClient(connection, repository, number),
    openRepository: (url) => cache.open({ url, token }),
    gate: (sha) => commitStatusGate(connection, repository, sha),
    warn,
  };
}

async function handleEvent(): Promise<Outcome> {
  const job = jobForEvent(context.eventName, context.payload);
  if (job === null) return NOTHING_TO_DO;
  return withScratchFolder(async (scratch) => runJob(job, await buildHost(scratch)));
}

try {
  await showOutcome(await handleEvent(), [...warnings]);
} catch (error) {
  await showFailure(messageOf(error));
}
