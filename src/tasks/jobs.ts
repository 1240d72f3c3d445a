import { z } from 'zod';
import type { RepositoryName } from '../github/pull-request.js';
import { UsageError } from '../support/errors.js';
import type { Announcement } from './announcement.js';
import { jobForBranchEvent, type BranchJob } from './branch-job.js';
import { findCommands } from './commands/find-commands.js';

export interface PullRequestJob {
  kind: 'pull-request';
  number: number;
  announced?: Announcement;
  /** The event changed nothing that a review reads, so a result for the head stands. */
  keepsResult?: boolean;
  /** Somebody with write access started it by hand, so it neither waits nor is exempt. */
  isRequested?: boolean;
}

export interface MergeGroupJob {
  kind: 'merge-group';
  /** The pull request that the group adds to the queue, where its branch name tells. */
  number: number | null;
  headSha: string;
  baseSha: string;
  cloneUrl: string;
}

export interface CommandJob {
  kind: 'command';
  number: number;
  /** The head when the command was given. Only the event of a thread's comment names it. */
  headSha: string | null;
  comment: {
    id: number;
    author: string;
    body: string;
    /** ISO 8601. */
    createdAt: string;
    /** The id of its thread's first comment; null outside a thread. */
    threadStart: number | null;
  };
}

/** Every plan of the default branch. */
export interface PlansJob {
  kind: 'plans';
}

/** Work that an event asks for. A review names no head: it takes the one that is current. */
export type Job = PullRequestJob | MergeGroupJob | CommandJob;

const REVIEWED_ACTIONS = ['opened', 'reopened', 'ready_for_review', 'synchronize', 'stacked'];

const LABEL_ACTIONS = ['labeled', 'unlabeled'];

const sha = z.string().regex(/^[0-9a-f]{40,64}$/);
const repositoryName = z.object({ name: z.string(), owner: z.object({ login: z.string() }) });
const repository = z.object({ clone_url: z.string() });
const pullRequestEvent = z.object({
  action: z.string(),
  before: sha.optional().catch(undefined),
  pull_request: z.object({
    number: z.int(),
    head: z.object({ sha }).optional(),
    base: z.object({ ref: z.string() }).optional(),
    updated_at: z.string().optional(),
  }),
  // Absent when the label itself was deleted.
  label: z.object({ name: z.string() }).nullish(),
  changes: z.object({ base: z.unknown().optional() }).nullish(),
});
const mergeGroupEvent = z.object({
  action: z.string(),
  repository,
  merge_group: z.object({ head_sha: sha, base_sha: sha, head_ref: z.string() }),
});
const checkRunEvent = z.object({
  action: z.string(),
  repository,
  check_run: z.object({ head_sha: sha, external_id: z.string().nullish() }),
});

const comment = z.object({
  id: z.int(),
  body: z.string(),
  created_at: z.string(),
  user: z.object({ login: z.string(), type: z.string() }).nullish(),
  in_reply_to_id: z.int().nullish(),
});
const issueCommentEvent = z.object({
  action: z.string(),
  comment,
  issue: z.object({ number: z.int(), pull_request: z.unknown().optional() }),
});
const threadCommentEvent = z.object({
  action: z.string(),
  comment,
  pull_request: z.object({ number: z.int(), head: z.object({ sha }) }),
});

/** The job that a GitHub event asks for, or null when it asks for none. */
export function jobForEvent(name: string, payload: unknown): Job | null {
  switch (name) {
    case 'pull_request':
    case 'pull_request_target':
      return forPullRequest(readPayload(pullRequestEvent, name, payload));
    case 'merge_group':
      return forMergeGroup(readPayload(mergeGroupEvent, name, payload));
    case 'issue_comment':
      return forIssueComment(readPayload(issueCommentEvent, name, payload));
    case 'pull_request_review_comment':
      return forThreadComment(readPayload(threadCommentEvent, name, payload));
    case 'check_run': {
      const { action, check_run: run, repository } = readPayload(checkRunEvent, name, payload);
      if (action !== 'rerequested') return null;
      return jobFromId(run.external_id ?? '', run.head_sha, repository.clone_url);
    }
    default:
      return null;
  }
}

/**
 * A workflow's job shows as passed if it does nothing, so it answers for the head on any event that
 * names one. It also starts on a schedule or by hand, with a payload that says nothing more.
 * `number` is the pull request that the workflow names, for an event that has none of its own.
 */
export function jobForWorkflow(
  name: string,
  payload: unknown,
  number?: number,
): Job | PlansJob | BranchJob | null {
  if (number !== undefined && !/^(?:pull_request|issue_comment|merge_group)/.test(name)) {
    const isRequested = name.endsWith('_dispatch');
    return { kind: 'pull-request', number, isRequested, keepsResult: !isRequested };
  }
  if (name === 'schedule' || name === 'workflow_dispatch') return { kind: 'plans' };
  const job = jobForEvent(name, payload);
  if (job !== null || name === 'merge_group' || name.endsWith('_comment')) return job;
  if (!name.startsWith('pull_request')) return jobForBranchEvent(name, payload);
  const event = readPayload(pullRequestEvent, name, payload);
  return event.action === 'closed' ? null : { ...reviewOf(event), keepsResult: true };
}

/** The review that a change of labels asks for, if the settings turn out to name that label. */
export function reviewForLabelEvent(name: string, payload: unknown): PullRequestJob | null {
  if (name !== 'pull_request') return null;
  const event = readPayload(pullRequestEvent, name, payload);
  return LABEL_ACTIONS.includes(event.action) ? reviewOf(event) : null;
}

export function repositoryOfEvent(name: string, payload: unknown): RepositoryName {
  const event = readPayload(z.object({ repository: repositoryName }), name, payload);
  return { owner: event.repository.owner.login, repo: event.repository.name };
}

/** Stored with a check run, because a re-run's event names no pull request for a fork. */
export function idOfJob(job: PullRequestJob | MergeGroupJob): string {
  if (job.kind === 'pull-request') return `v1/pull/${job.number}`;
  return `v1/queue/${job.number ?? 0}/${job.baseSha}`;
}

export function jobFromId(id: string, headSha: string, cloneUrl: string): Job | null {
  const [, kind, digits, baseSha] = /^v1\/(pull|queue)\/(\d+)(?:\/([0-9a-f]+))?$/.exec(id) ?? [];
  if (kind === 'pull') return { kind: 'pull-request', number: Number(digits) };
  if (baseSha === undefined) return null;
  return { kind: 'merge-group', number: Number(digits) || null, headSha, baseSha, cloneUrl };
}

function forPullRequest(event: z.output<typeof pullRequestEvent>): Job | null {
  const isBaseChange = event.action === 'edited' && event.changes?.base !== undefined;
  if (!isBaseChange && !REVIEWED_ACTIONS.includes(event.action)) return null;
  return reviewOf(event);
}

function reviewOf(event: z.output<typeof pullRequestEvent>): PullRequestJob {
  const { action, changes, label, pull_request: pull } = event;
  const announced = {
    head: pull.head?.sha,
    formerHead: event.before,
    baseRef: changes?.base === undefined ? undefined : pull.base?.ref,
    isReady: action === 'ready_for_review',
    isOpen: action === 'reopened',
    isStacked: action === 'stacked',
    ...(label && { label: { name: label.name, isSet: action === 'labeled' } }),
    updatedAt: pull.updated_at,
  };
  return { kind: 'pull-request', number: pull.number, announced };
}

function forIssueComment({ issue, ...event }: z.output<typeof issueCommentEvent>): Job | null {
  if (!issue.pull_request) return null;
  return forComment(event, { number: issue.number, headSha: null }, null);
}

function forThreadComment(event: z.output<typeof threadCommentEvent>): Job | null {
  const { number, head } = event.pull_request;
  const threadStart = event.comment.in_reply_to_id ?? event.comment.id;
  return forComment(event, { number, headSha: head.sha }, threadStart);
}

/** An edit is no command, or an old comment could be turned into one; nor is a bot's comment. */
function forComment(
  event: { action: string; comment: z.output<typeof comment> },
  pull: Pick<CommandJob, 'number' | 'headSha'>,
  threadStart: number | null,
): Job | null {
  const { id, body, user, created_at: createdAt } = event.comment;
  if (event.action !== 'created' || !user || user.type === 'Bot') return null;
  if (body.startsWith('<!-- conclave:') || findCommands(body).length === 0) return null;
  return {
    kind: 'command',
    ...pull,
    comment: { id, author: user.login, body, createdAt, threadStart },
  };
}

function forMergeGroup(event: z.output<typeof mergeGroupEvent>): Job | null {
  if (event.action !== 'checks_requested') return null;
  const { head_sha: headSha, base_sha: baseSha, head_ref: ref } = event.merge_group;
  const number = Number(/\/pr-(\d+)-[0-9a-f]+$/.exec(ref)?.[1]) || null;
  return { kind: 'merge-group', number, headSha, baseSha, cloneUrl: event.repository.clone_url };
}

export function readPayload<Event>(
  schema: z.ZodType<Event>,
  name: string,
  payload: unknown,
): Event {
  const result = schema.safeParse(payload);
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.join('.') ?? '';
  throw new UsageError(
    `The ${name} event has no valid "${field}".`,
    'Pass the event as GitHub sent it.',
  );
}
