import * as core from '@actions/core';
import type { RepositoryName } from '../github/pull-request.js';
import { readVariable, type Environment } from '../support/environment.js';
import type { WorkflowJob } from './host.js';
import { checkJobName } from './job-name.js';

export function readWorkflowJob(
  environment: Environment,
  { owner, repo }: RepositoryName,
  isCommand: boolean,
): WorkflowJob {
  const read = (name: string): string | undefined => readVariable(environment, `GITHUB_${name}`);
  const [server, run, attempt, job] = ['SERVER_URL', 'RUN_ID', 'RUN_ATTEMPT', 'JOB'].map(read);
  const workflow = read('WORKFLOW_REF')?.split('@', 1)[0] ?? read('WORKFLOW') ?? '';
  const name = core.getInput('name');
  return {
    name: name === '' ? undefined : checkJobName(name),
    runUrl: server && run && `${server}/${owner}/${repo}/actions/runs/${run}`,
    inputs: job && describeInputs(environment),
    // Commands may have a job of their own, which acts for the one that reviews pushes.
    origin: isCommand ? undefined : job && `${workflow}#${job}`,
    run: run && attempt && `${run}/${attempt}`,
  };
}

function describeInputs(environment: Environment): string {
  const model =
    core.getInput('model') || (readVariable(environment, 'CONCLAVE_MODEL') ?? 'no model');
  const given = ['fail-on', 'depth'].filter((name) => core.getInput(name) !== '');
  return [model, ...given.map((name) => `${name} ${core.getInput(name)}`)].join(', ');
}
