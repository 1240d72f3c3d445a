import { isAtLeast } from '../../findings/severity.js';
import { GitHubError } from '../../github/errors.js';
import type { Conversation } from '../../github/pull-request.js';
import { renderSummary } from '../../report/markdown/summary.js';
import type { Report } from '../../report/report.js';
import type { Host } from '../host.js';
import { blobUrlOf, type OpenedPullRequest } from '../read-pull-request.js';
import { anchor, readCommentableHunks, type Anchored } from './anchors.js';
import { withMarker } from './markers.js';
import { postedFindings, type SummaryState } from './own-comments.js';
import { postReview } from './post-review.js';
import { MAX_COMMENT_BYTES, postSummary } from './post-summary.js';

export interface Publication {
  inlineIds: ReadonlySet<string>;
  /** Undefined when the summary was not posted. */
  summaryUrl?: string;
  /** The base branch, if it was changed during the review and the head was not. */
  newBase: string | null;
}

const UNPUBLISHED: Publication = { inlineIds: new Set(), newBase: null };

/** Posts a report. When GitHub will not take it, that is a warning: the gate still reflects it. */
export async function publishReport(
  report: Report,
  opened: OpenedPullRequest,
  host: Pick<Host, 'warn'>,
): Promise<Publication> {
  try {
    return await publish(report, opened, host);
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    host.warn(error.message);
    return UNPUBLISHED;
  }
}

async function publish(
  report: Report,
  opened: OpenedPullRequest,
  host: Pick<Host, 'warn'>,
): Promise<Publication> {
  const { client, pull } = opened;
  const { warn } = host;
  // The file list names no commit, so the head is checked after it has been read.
  const anchored = await anchorFindings(report, opened);
  let conversation = await client.readConversation();
  if (isCurrent(conversation, opened)) {
    const comments = withinCap(report, anchored, conversation, opened.policy.settings.inline.max);
    conversation = await postReview(client, { commit: report.head, comments }, conversation, warn);
  }
  if (conversation.headSha !== report.head) {
    warn('A newer commit was pushed during the review, so the summary was left alone.');
    return UNPUBLISHED;
  }
  if (!isCurrent(conversation, opened)) return { ...UNPUBLISHED, newBase: conversation.baseRef };

  const inlineIds = postedIds(conversation);
  const state: SummaryState = {
    head: report.head,
    baseRef: pull.base.ref,
    passed: report.gate.passed,
  };
  const marker = withMarker('summary', state, '');
  const maxBytes = MAX_COMMENT_BYTES - marker.length;
  const body = marker + renderSummary(report, { blobUrl: blobUrlOf(pull), inlineIds, maxBytes });
  return { inlineIds, summaryUrl: await postSummary(client, body, conversation), newBase: null };
}

function isCurrent(conversation: Conversation, { pull }: OpenedPullRequest): boolean {
  return conversation.headSha === pull.head.sha && conversation.baseRef === pull.base.ref;
}

function postedIds(conversation: Conversation): Set<string> {
  return new Set(postedFindings(conversation).map(({ id }) => id));
}

async function anchorFindings(
  report: Report,
  { client, policy }: OpenedPullRequest,
): Promise<Anchored[]> {
  const { max, min_severity: minimum } = policy.settings.inline;
  const wanted = report.findings.filter(({ severity }) => max > 0 && isAtLeast(severity, minimum));
  const hunks = await readCommentableHunks(
    client,
    report.files.map(({ path }) => path),
    wanted.map(({ file }) => file),
  );
  return wanted.flatMap((finding) => anchor(finding, hunks.get(finding.file) ?? []) ?? []);
}

/** Earlier comments count towards the cap, or each rerun would post the next fifteen. */
function withinCap(
  report: Report,
  anchored: readonly Anchored[],
  conversation: Conversation,
  cap: number,
): Anchored[] {
  const posted = postedIds(conversation);
  const byFinding = new Map(anchored.map((each) => [each.finding, each]));
  return report.findings
    .filter((finding) => byFinding.has(finding) || posted.has(finding.id))
    .slice(0, cap)
    .flatMap((finding) => byFinding.get(finding) ?? []);
}
