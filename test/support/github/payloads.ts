import { createHmac, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { FakeComment } from './comments.js';
import type { FakeGitHub } from './fake-github.js';
import type { FakePullRequest } from './pull-request.js';
import type { FakeCheckRun } from './routes/checks.js';
import {
  commentShape,
  pullRequestShape,
  repositoryShape,
  threadCommentShape,
  userShape,
} from './shapes.js';

type Fields = Record<string, any>;

const EXAMPLES = createRequire(import.meta.url).resolve('@octokit/webhooks-examples');
let events: any;

/** Any action; `extra` is merged in last, as `{ before }` for `synchronize` or `{ sender }`. */
export function pullRequestPayload(
  github: FakeGitHub,
  pullRequest: FakePullRequest,
  action = 'opened',
  extra: Fields = {},
) {
  const { number, author, headSha, history } = pullRequest;
  const push = action === 'synchronize' && {
    before: history.resolve(`${headSha}^`),
    after: headSha,
  };
  const pull_request = pullRequestShape(github, pullRequest);
  const fields = { number, pull_request, sender: userShape(author), ...push };
  return merge(buildPayload(github, 'pull_request', action, fields), extra);
}

/** Assign the pull request's new `base` first. */
export function baseChangedPayload(github: FakeGitHub, pullRequest: FakePullRequest, from: string) {
  const base = { ref: { from }, sha: { from: github.history.resolve(from) } };
  return pullRequestPayload(github, pullRequest, 'edited', { changes: { base } });
}

/** The event for a comment on the pull request or in one of its threads. */
export function commentEvent(
  github: FakeGitHub,
  pullRequest: FakePullRequest,
  comment: FakeComment,
  action = 'created',
) {
  const { number, url, state } = pullRequest;
  const thread = pullRequest.threads.find((each) =>
    each.comments.some(({ id }) => id === comment.id),
  );
  const event = thread ? 'pull_request_review_comment' : 'issue_comment';
  const fields = thread
    ? {
        comment: threadCommentShape(pullRequest, thread, comment),
        pull_request: pullRequestShape(github, pullRequest),
      }
    : {
        comment: commentShape(pullRequest, comment),
        issue: { number, state, pull_request: { html_url: url } },
      };
  const sender = userShape(comment.author);
  return { event, payload: buildPayload(github, event, action, { ...fields, sender }) };
}

export function checkRunRerequestedPayload(github: FakeGitHub, run: FakeCheckRun) {
  const check_suite = suiteOf(github, run.head_sha);
  const { app, pull_requests } = check_suite;
  const check_run = { ...run, app, pull_requests, check_suite };
  return buildPayload(github, 'check_run', 'rerequested', { check_run });
}

export function checkSuiteRerequestedPayload(github: FakeGitHub, sha: string) {
  const check_suite = { ...suiteOf(github, sha), head_commit: { id: sha } };
  return buildPayload(github, 'check_suite', 'rerequested', { check_suite });
}

/** `head` is the branch or commit that stands for the group; the pull request's own by default. */
export function mergeGroupPayload(
  github: FakeGitHub,
  { number, base, baseSha, headSha }: FakePullRequest,
  head = headSha,
) {
  const sha = github.history.resolve(head);
  const merge_group = {
    head_sha: sha,
    head_ref: `refs/heads/gh-readonly-queue/${base}/pr-${number}-${baseSha}`,
    base_sha: baseSha,
    base_ref: `refs/heads/${base}`,
    head_commit: { id: sha },
  };
  return buildPayload(github, 'merge_group', 'checks_requested', { merge_group });
}

/** A recorded example of the event, pointed at the fake, with the fields merged in. */
export function buildPayload(github: FakeGitHub, event: string, action: string, fields: Fields) {
  events ??= JSON.parse(readFileSync(EXAMPLES, 'utf8'));
  const { examples } = events.find(({ name }: Fields) => name === event);
  const example = examples.find((each: Fields) => each.action === action) ?? examples[0];
  const local = JSON.stringify(example)
    .replaceAll(example.repository.full_name, `${github.owner}/${github.repo}`)
    .replaceAll('https://api.github.com', github.apiUrl)
    .replaceAll('https://github.com', github.serverUrl);
  return merge(JSON.parse(local), {
    action,
    repository: repositoryShape(github),
    installation: { id: github.app.installationId },
    sender: userShape('maintainer'),
    ...fields,
  });
}

/** Posts a webhook, signed as GitHub signs it. Pass the same `id` again for a redelivery. */
export function deliver(
  url: string,
  secret: string,
  event: string,
  payload: unknown,
  id: string = randomUUID(),
) {
  const body = JSON.stringify(payload);
  const headers = {
    'content-type': 'application/json',
    'x-github-event': event,
    'x-github-delivery': id,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
  return fetch(url, { method: 'POST', headers, body });
}

/** Check payloads name neither the branch nor the pull request of a fork. */
function suiteOf(github: FakeGitHub, sha: string) {
  const pull_requests = github.pullRequests
    .filter(({ fork, state, headSha }) => !fork && state === 'open' && headSha === sha)
    .map(({ number, head, base, baseSha }) => ({
      number,
      head: { ref: head, sha },
      base: { ref: base, sha: baseSha },
    }));
  const head_branch = pull_requests[0]?.head.ref ?? null;
  const app = { id: github.app.id, slug: 'conclave', name: 'Conclave' };
  return { head_sha: sha, after: sha, head_branch, pull_requests, app };
}

function merge(base: Fields, changes: Fields): Fields {
  const isObject = (value: unknown) => typeof value === 'object' && value && !Array.isArray(value);
  const merged = Object.entries(changes).map(([key, value]) => [
    key,
    isObject(value) && isObject(base[key]) ? merge(base[key], value) : value,
  ]);
  return { ...base, ...Object.fromEntries(merged) };
}
