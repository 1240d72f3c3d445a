import { isGitHubError } from '../../github/errors.js';
import type { Conversation, PullRequestClient } from '../../github/pull-request.js';
import { findSummary } from './own-comments.js';

/** GitHub's limit is 65,536; whether it counts characters or bytes is not certain. */
export const MAX_COMMENT_BYTES = 65_000;

const ATTEMPTS = 3;

/**
 * Writes the one summary comment, in place if it exists, and returns its address. Undefined when
 * a second look shows that the pull request has moved on, as a newer summary may be there by now.
 */
export async function postSummary(
  client: PullRequestClient,
  body: string,
  before: Conversation,
): Promise<string | undefined> {
  let conversation = before;
  for (let attempt = 1; ; attempt++) {
    const existing = findSummary(conversation)?.comment;
    try {
      if (existing === undefined) return (await client.createComment(body)).url;
      if (existing.body !== body) await client.updateComment(existing.id, body);
      return existing.url;
    } catch (error) {
      // The comment was stored despite the error, or somebody has just deleted it: look again.
      if (!isGitHubError(error, 'unavailable', 'not-found') || attempt === ATTEMPTS) throw error;
      conversation = await client.readConversation();
      const { headSha, baseRef } = conversation;
      if (headSha !== before.headSha || baseRef !== before.baseRef) return undefined;
    }
  }
}
