import type { RemoteRepository } from '../git/remote-repository.js';
import type { Gate } from '../github/gate.js';
import type { PullRequestClient, RepositoryName } from '../github/pull-request.js';
import type { ReviewOptions } from './prepare-review.js';

/** What an entry gives a task, for one repository on GitHub. */
export interface ReadingHost {
  repository: RepositoryName;
  pullRequest(number: number): PullRequestClient;
  openRepository(cloneUrl: string): Promise<RemoteRepository>;
  options: ReviewOptions;
  /** For trouble that does not change the result, such as a comment that could not be posted. */
  warn: (message: string) => void;
}

/** The App and the Action also have a gate. */
export interface Host extends ReadingHost {
  /** `jobId` comes back when somebody asks for a re-run. */
  gate(sha: string, jobId: string): Gate;
}
