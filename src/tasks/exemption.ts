import { readCommitObjects } from '../git/commit-history.js';
import type { Conversation } from '../github/pull-request.js';
import { unique } from '../support/collections.js';
import type { ReadingHost } from './host.js';
import { readPullRequestChange, type OpenedPullRequest } from './read-pull-request.js';
import { findSummary } from './state/own-comments.js';

/**
 * Whether the settings let a pull request pass unread. They vouch for its author alone: not for what
 * somebody else adds to the branch, nor for a blocker that a requested review has found.
 */
export async function isExempt(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
): Promise<boolean> {
  const author = opened.pull.author.toLowerCase();
  const logins = opened.policy.settings.skip.authors;
  if (!logins.some((login) => login.replace(/^@/, '').toLowerCase() === author)) return false;
  if (findSummary(conversation)?.state?.findings.some(({ blocking }) => blocking)) return false;
  return !(await hasSeveralAuthors(opened, host));
}

/** A merge does not count, since anybody may bring a branch up to date. */
async function hasSeveralAuthors(opened: OpenedPullRequest, host: ReadingHost): Promise<boolean> {
  const ids = (await readPullRequestChange(opened, host)).commits.map(({ sha }) => sha);
  await opened.remote.fetchCommits(ids);
  const commits = [...(await readCommitObjects(opened.remote.git, ids)).values()];
  const authors = commits.filter(({ parents }) => parents.length < 2).map(({ author }) => author);
  return unique(authors).length > 1;
}
