import type { Extent, RemoteRepository, RepositoryCache } from '../git/remote-repository.js';
import { branchClient, type BranchClient } from '../github/branch-client.js';
import type { ConnectionOptions, GitHubConnection } from '../github/connection.js';
import type { Gate } from '../github/gate.js';
import { issueClient, type IssueClient } from '../github/issue-client.js';
import { issueReader, type ReadIssue } from '../github/linked-issues.js';
import { proposalClient, type ProposalClient } from '../github/proposal-client.js';
import type { Conversation, PullRequestClient, RepositoryName } from '../github/pull-request.js';
import { pullRequestClient } from '../github/pull-request-client.js';
import { repositoryFileReader, type ReadRepositoryFile } from '../github/repository-files.js';
import type { ReviewOptions } from './prepare-review.js';
import { DEFAULT_SIGNER, issueView, pullRequestView, type Signer } from './state/job-view.js';

/** What an entry gives a task, for one repository on GitHub. */
export interface ReadingHost {
  repository: RepositoryName;
  /** Empty, unless this is one of several jobs that review the same pull requests. */
  jobName: string;
  pullRequest(number: number): PullRequestClient;
  branches: BranchClient;
  proposals: ProposalClient;
  readIssue: ReadIssue;
  readRepositoryFile: ReadRepositoryFile;
  issues: IssueClient;
  openRepository(cloneUrl: string, extent?: Extent): Promise<RemoteRepository>;
  options: ReviewOptions;
  /** For trouble that does not change the result, such as a comment that could not be posted. */
  warn: (message: string) => void;
}

/** The App and the Action also have a gate. */
export interface Host extends ReadingHost {
  /** `jobId` comes back when somebody asks for a re-run. */
  gate(sha: string, jobId: string): Gate;
}

/** What an entry reads from its environment and its event. */
export interface HostParts extends Pick<ReadingHost, 'repository' | 'options' | 'warn'> {
  api: ConnectionOptions;
  cache: RepositoryCache;
}

/** Who signs on a pull request, or with a null `number` elsewhere. */
type SignerOf = (number: number | null, conversation?: Conversation) => Signer;

export function readingHost(
  connection: GitHubConnection,
  parts: HostParts,
  signerOf: SignerOf = () => DEFAULT_SIGNER,
): ReadingHost {
  const { api, cache, repository, options, warn } = parts;
  return {
    repository,
    jobName: signerOf(null).signature.name,
    options,
    warn,
    pullRequest: (number) =>
      pullRequestView(pullRequestClient(connection, repository, number), (conversation) =>
        signerOf(number, conversation),
      ),
    branches: branchClient(connection, repository),
    proposals: proposalClient(connection, repository),
    readIssue: issueReader(connection, repository),
    readRepositoryFile: repositoryFileReader(connection),
    issues: issueView(issueClient(connection, repository), signerOf(null)),
    openRepository: (url, extent) =>
      cache.open({ url, extent, token: api.token, signal: options.signal }),
  };
}
