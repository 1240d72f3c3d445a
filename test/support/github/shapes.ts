import { typeOf } from './accounts.js';
import type { FakeComment } from './comments.js';
import type { ChangedFile } from './diff.js';
import type { FakeGitHub } from './fake-github.js';
import type { FakePullRequest } from './pull-request.js';
import type { FakeThread } from './thread.js';

// What REST answers and webhook payloads have in common.

export function userShape(login: string | null) {
  return login === null ? null : { login, type: typeOf(login) };
}

export function repositoryShape(github: FakeGitHub, owner = github.owner) {
  const fullName = `${owner}/${github.repo}`;
  return {
    name: github.repo,
    full_name: fullName,
    owner: userShape(owner),
    private: github.isPrivate,
    fork: owner !== github.owner,
    default_branch: 'main',
    has_issues: github.hasIssues,
    url: `${github.apiUrl}/repos/${fullName}`,
    html_url: `${github.serverUrl}/${fullName}`,
    clone_url: `${github.serverUrl}/${fullName}.git`,
  };
}

export function pullRequestShape(github: FakeGitHub, pullRequest: FakePullRequest) {
  const { number, author, fork } = pullRequest;
  const base = repositoryShape(github);
  const head = fork ? repositoryShape(github, author) : base;
  return {
    number,
    url: `${base.url}/pulls/${number}`,
    html_url: pullRequest.url,
    title: pullRequest.title,
    body: pullRequest.body,
    user: userShape(author),
    author_association: fork ? 'CONTRIBUTOR' : 'MEMBER',
    draft: pullRequest.draft,
    state: pullRequest.state,
    merged: pullRequest.merged !== undefined,
    merge_commit_sha: pullRequest.merged?.commit ?? null,
    labels: pullRequest.labels.map((name) => ({ name })),
    changed_files: pullRequest.files().size,
    head: branchShape(head, pullRequest.head, pullRequest.headSha),
    base: branchShape(base, pullRequest.base, pullRequest.baseSha),
    stack: stackShape(github, number),
  };
}

function stackShape({ stacks, pullRequests }: FakeGitHub, number: number) {
  const layers = stacks?.find((numbers) => numbers.includes(number));
  if (layers === undefined) return undefined;
  const { base: ref, baseSha: sha } = pullRequests[layers[0]! - 1]!;
  return { size: layers.length, position: layers.indexOf(number) + 1, base: { ref, sha } };
}

function branchShape(repo: ReturnType<typeof repositoryShape>, ref: string, sha: string) {
  return { label: `${repo.owner!.login}:${ref}`, ref, sha, user: repo.owner, repo };
}

export function fileShape({ path, previousPath, status, hunks, patch }: ChangedFile) {
  const lines = hunks.flatMap((hunk) => hunk.lines);
  const additions = lines.filter((line) => line.LEFT === undefined).length;
  const deletions = lines.filter((line) => line.RIGHT === undefined).length;
  const changes = additions + deletions;
  return {
    filename: path,
    previous_filename: previousPath,
    status,
    additions,
    deletions,
    changes,
    patch,
  };
}

export function commentShape({ url }: FakePullRequest, comment: FakeComment) {
  const { id, author, body, createdAt: created_at } = comment;
  return { id, user: userShape(author), body, created_at, html_url: `${url}#issuecomment-${id}` };
}

export function threadCommentShape(
  pullRequest: FakePullRequest,
  thread: FakeThread,
  comment: FakeComment,
) {
  const first = thread.comments[0]!;
  return {
    ...commentShape(pullRequest, comment),
    html_url: `${pullRequest.url}#discussion_r${comment.id}`,
    path: thread.path,
    line: thread.line,
    original_line: thread.original.line,
    side: thread.side,
    diff_hunk: thread.diffHunk,
    in_reply_to_id: first.id === comment.id ? undefined : first.id,
  };
}
