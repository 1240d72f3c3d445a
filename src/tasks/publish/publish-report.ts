import type { Finding } from '../../findings/finding.js';
import { isAtLeast } from '../../findings/severity.js';
import { orWarn } from '../../github/errors.js';
import type { Conversation } from '../../github/pull-request.js';
import { applyDecisions } from '../../report/decide.js';
import type { LinkBase } from '../../report/markdown/links.js';
import { renderSummary } from '../../report/markdown/summary.js';
import type { Report } from '../../report/report.js';
import type { Host } from '../host.js';
import { blobUrlOf, type OpenedPullRequest } from '../read-pull-request.js';
import { readDecisions } from '../state/decisions.js';
import {
  findOwnComment,
  findSummary,
  postedFindings,
  threadUrlsIn,
} from '../state/own-comments.js';
import { stateOf, summaryMarker } from '../state/write-state.js';
import { anchor, readCommentableHunks, type Anchored } from './anchors.js';
import { postReview } from './post-review.js';
import { unmarkedFixes, updateThreads } from './update-threads.js';
import { MAX_COMMENT_BYTES, writeComment } from './write-comment.js';

/** A report, and the digest of the policy that it holds for. */
export interface ReviewResult {
  report: Report;
  policy: string;
}

export interface Publication {
  /** With the dismissals and the override that came while it was being made. */
  report: Report;
  inlineIds: ReadonlySet<string>;
  /** Undefined when the summary was not posted. */
  summaryUrl?: string;
  /** The base branch, if it was changed during the review and the head was not. */
  newBase: string | null;
}

/** Posts a report. When GitHub will not take it, that is a warning: the gate still reflects it. */
export async function publishReport(
  result: ReviewResult,
  opened: OpenedPullRequest,
  { warn }: Pick<Host, 'warn'>,
): Promise<Publication> {
  return (await publish(result, opened, warn).catch(orWarn(warn))) ?? unpublished(result.report);
}

function unpublished(report: Report, newBase: string | null = null): Publication {
  return { report, inlineIds: new Set(), newBase };
}

async function publish(
  result: ReviewResult,
  opened: OpenedPullRequest,
  warn: Host['warn'],
): Promise<Publication> {
  const { client, pull, policy } = opened;
  const decidedIn = (conversation: Conversation): Report =>
    applyDecisions(
      result.report,
      readDecisions(conversation, pull.head.sha, pull.base.ref),
      policy.settings.gate,
    );
  // The file list names no commit, so the head is checked after it has been read.
  // GitHub refuses it for a diff that takes too long, and then the summary explains each finding.
  const anchored = (await anchorFindings(result.report, opened).catch(orWarn(warn))) ?? [];
  let conversation = await client.readConversation();
  if (isCurrent(conversation, opened)) {
    const comments = withinCap(
      decidedIn(conversation),
      anchored,
      conversation,
      policy.settings.inline.max,
    );
    conversation = await postReview(
      client,
      { links: linksOf(result.report, opened), comments },
      conversation,
      warn,
    );
  }
  const report = decidedIn(conversation);
  if (conversation.headSha !== report.head) {
    warn('A newer commit was pushed during the review, so the summary was left alone.');
    return unpublished(report);
  }
  if (!isCurrent(conversation, opened)) return unpublished(report, conversation.baseRef);
  return publishSummary({ ...result, report }, opened, conversation, warn);
}

/** The summary goes first, straight after the look at the head. Threads may take a while. */
async function publishSummary(
  { report, policy }: ReviewResult,
  opened: OpenedPullRequest,
  conversation: Conversation,
  warn: Host['warn'],
): Promise<Publication> {
  const { client, pull } = opened;
  const inlineIds = postedIds(conversation);
  const unmarked = unmarkedFixes(report, conversation);
  const stackSuggestedAt =
    report.stack?.firstSuggestedAt ?? findSummary(conversation)?.state?.stackSuggestedAt;
  const state = stateOf(report, { baseRef: pull.base.ref, policy, unmarked, stackSuggestedAt });
  const marker = summaryMarker(state);
  const maxBytes = MAX_COMMENT_BYTES - marker.length;
  const options = { blobUrl: blobUrlOf(pull), threadUrls: threadUrlsIn(conversation), maxBytes };
  const body = marker + renderSummary(report, { ...options, takesCommands: pull.isOpen });
  const find = (now: Conversation): ReturnType<typeof findOwnComment> =>
    findOwnComment(now, 'summary');
  const summaryUrl = await writeComment(
    client,
    { body, find, isStillRight: (now) => isCurrent(now, opened) },
    conversation,
  );
  if (summaryUrl !== undefined) {
    await updateThreads(client, report, conversation, linksOf(report, opened)).catch(orWarn(warn));
  }
  return { report, inlineIds, summaryUrl, newBase: null };
}

function linksOf({ base, head }: Report, { pull }: OpenedPullRequest): LinkBase {
  return { blobUrl: blobUrlOf(pull), base, head };
}

function isCurrent(conversation: Conversation, { pull }: OpenedPullRequest): boolean {
  return conversation.headSha === pull.head.sha && conversation.baseRef === pull.base.ref;
}

function postedIds(conversation: Conversation): Set<string> {
  return new Set(postedFindings(conversation).map(({ id }) => id));
}

/** A finding gets its one chance at a thread when it is new, verified, and not a person's point. */
function deservesThread({ standing, verification, references }: Finding): boolean {
  const isRepeat = references.some(({ kind }) => kind === 'repeat');
  return standing === 'new' && verification === 'confirmed' && !isRepeat;
}

async function anchorFindings(
  report: Report,
  { client, policy }: OpenedPullRequest,
): Promise<Anchored[]> {
  const { max, min_severity: minimum } = policy.settings.inline;
  const wanted = report.findings.filter(
    (finding) => max > 0 && deservesThread(finding) && isAtLeast(finding.severity, minimum),
  );
  const hunks = await readCommentableHunks(
    client,
    report.files.map(({ path }) => path),
    wanted.map(({ file }) => file),
  );
  const anchors = wanted.map((finding) => anchor(finding, hunks.get(finding.file) ?? []));
  return (await Promise.all(anchors)).filter((each) => each !== null);
}

/** Comments of an interrupted run count towards the cap, or its rerun would post the next fifteen. */
function withinCap(
  report: Report,
  anchored: readonly Anchored[],
  conversation: Conversation,
  cap: number,
): Anchored[] {
  const posted = postedIds(conversation);
  const byId = new Map(anchored.map((each) => [each.finding.id, each]));
  return report.findings
    .filter(({ id, standing }) => byId.has(id) || (posted.has(id) && standing === 'new'))
    .slice(0, cap)
    .flatMap(({ id }) => byId.get(id) ?? []);
}
