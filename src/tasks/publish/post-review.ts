import { isGitHubError, orWarn } from '../../github/errors.js';
import type { Conversation, InlineComment, PullRequestClient } from '../../github/pull-request.js';
import { renderInlineComment, renderReviewBody } from '../../report/markdown/inline-comment.js';
import type { LinkBase } from '../../report/markdown/links.js';
import { hasMarker, withMarker } from '../state/markers.js';
import { markFinding, postedFindings } from '../state/own-comments.js';
import type { Anchored } from './anchors.js';

const ATTEMPTS = 2;

interface ReviewToPost {
  /** Its head is the commit that was reviewed. */
  links: LinkBase;
  comments: readonly Anchored[];
}

/**
 * Posts one review with the findings that have no comment yet, and returns the conversation
 * after it. GitHub may store a review and still report a failure, so only a look decides.
 */
export async function postReview(
  client: PullRequestClient,
  review: ReviewToPost,
  before: Conversation,
  warn: (message: string) => void,
): Promise<Conversation> {
  let conversation = before;
  for (let attempt = 1; conversation.headSha === review.links.head; attempt++) {
    const posted = new Set(postedFindings(conversation).map(({ id }) => id));
    const comments = review.comments.filter(({ finding }) => !posted.has(finding.id));
    if (comments.length === 0) break;
    if (!(await clearPendingReview(client, conversation, warn).catch(orWarn(warn)))) break;
    const failure = await send(client, { ...review, comments });
    conversation = await client.readConversation();
    if (failure === null) break;
    if (failure.kind !== 'unavailable' || attempt === ATTEMPTS) {
      warn(failure.message);
      break;
    }
  }
  return conversation;
}

/** Returns a failure after which the summary can still be posted, and throws any other. */
async function send(
  client: PullRequestClient,
  { links, comments }: ReviewToPost,
): Promise<{ kind: string; message: string } | null> {
  const findings = comments.map(({ finding }) => finding);
  const body = withMarker('review', {}, renderReviewBody(findings));
  try {
    await client.createReview({
      commit: links.head,
      body,
      comments: comments.map((each) => toComment(each, links)),
    });
    return null;
  } catch (error) {
    if (isGitHubError(error, 'rejected', 'not-found', 'unavailable')) return error;
    throw error;
  }
}

function toComment({ finding, canSuggest, merged }: Anchored, links: LinkBase): InlineComment {
  const { line, endLine } = merged ?? finding;
  return {
    path: finding.file,
    side: finding.side,
    startLine: line,
    line: endLine,
    body: markFinding(
      finding,
      renderInlineComment(finding, { canSuggest, merged, links }),
      endLine,
    ),
  };
}

/** With a person's token, a pending review may be that person's unsent work: it is never deleted. */
async function clearPendingReview(
  client: PullRequestClient,
  conversation: Conversation,
  warn: (message: string) => void,
): Promise<boolean> {
  const pending = conversation.reviews.find(({ isOwn, state }) => isOwn && state === 'PENDING');
  if (pending === undefined) return true;
  if (!pending.isBot && !hasMarker('review', pending.body)) {
    warn('Your own pending review is in the way of inline comments. Submit or discard it.');
    return false;
  }
  await client.deletePendingReview(pending.id);
  return true;
}
