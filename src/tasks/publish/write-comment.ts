import { isGitHubError } from '../../github/errors.js';
import type { Comment, Conversation, PullRequestClient } from '../../github/pull-request.js';

/** GitHub's limit is 65,536; whether it counts characters or bytes is not certain. */
export const MAX_COMMENT_BYTES = 65_000;

const ATTEMPTS = 3;

interface CommentToWrite {
  body: string;
  /** The comment, if it exists already. */
  find: (conversation: Conversation) => Comment | undefined;
  /** The first comment of the thread that it goes in. Such a comment is never edited. */
  threadStart?: number | null;
  /** Whether the text is still the one to write, after a failure and a second look. */
  isStillRight?: (conversation: Conversation) => boolean;
}

/** Makes a comment exist once, with this text, and returns its address unless it gave up. */
export async function writeComment(
  client: PullRequestClient,
  { body, find, threadStart = null, isStillRight }: CommentToWrite,
  before: Conversation,
): Promise<string | undefined> {
  let conversation = before;
  for (let attempt = 1; ; attempt++) {
    const existing = find(conversation);
    try {
      if (existing === undefined) {
        const created =
          threadStart === null ? client.createComment(body) : client.reply(threadStart, body);
        return (await created).url;
      }
      if (existing.body !== body && threadStart === null)
        await client.updateComment(existing.id, body);
      return existing.url;
    } catch (error) {
      // The comment was stored despite the error, or somebody has just deleted it: look again.
      if (!isGitHubError(error, 'unavailable', 'not-found') || attempt === ATTEMPTS) throw error;
      conversation = await client.readConversation();
      if (isStillRight?.(conversation) === false) return undefined;
    }
  }
}
