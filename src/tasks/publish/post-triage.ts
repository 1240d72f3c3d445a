import { orWarn } from '../../github/errors.js';
import type { Comment, Conversation } from '../../github/pull-request.js';
import { renderTriageMarkdown } from '../../report/markdown/triage.js';
import type { TriagePreview } from '../../report/report.js';
import type { ReadingHost } from '../host.js';
import type { OpenedPullRequest } from '../read-pull-request.js';
import { withMarker } from '../state/markers.js';
import { findOwnComment } from '../state/own-comments.js';
import { writeComment } from './write-comment.js';

const HOW_TO_GO_ON =
  'To run this panel, comment `/review`. To change it, comment `/review only a,b` or `/review skip a,b`.';

export function describeTriage(preview: TriagePreview): string {
  return `${renderTriageMarkdown(preview)}\n${HOW_TO_GO_ON}`;
}

/** The proposal that `triage: confirm` waits on: one comment, edited at each push. */
export async function postTriage(
  preview: TriagePreview,
  { client }: OpenedPullRequest,
  conversation: Conversation,
  { warn }: ReadingHost,
): Promise<void> {
  const body = withMarker('triage', {}, describeTriage(preview));
  const find = (now: Conversation): Comment | undefined => findOwnComment(now, 'triage');
  await writeComment(client, { body, find }, conversation).catch(orWarn(warn));
}
