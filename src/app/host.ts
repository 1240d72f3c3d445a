import { checkRunGate } from '../github/check-run-gate.js';
import { checkRunsOf, type CheckRun } from '../github/check-runs.js';
import { connectGitHub } from '../github/connection.js';
import { readingHost, type Host, type HostParts } from '../tasks/host.js';

export interface AppHost extends Host {
  checkRuns(sha: string, appId: number): Promise<CheckRun[]>;
}

export function appHost(parts: HostParts): AppHost {
  const { repository } = parts;
  const connection = connectGitHub(parts.api);
  return {
    ...readingHost(connection, parts),
    gate: (sha, jobId) => checkRunGate(connection, repository, sha, jobId),
    checkRuns: (sha, appId) => checkRunsOf(connection, repository, sha, '').list(appId),
  };
}
