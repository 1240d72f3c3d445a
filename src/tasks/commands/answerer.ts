import { isGitHubError } from '../../github/errors.js';
import type { Comment, Conversation, PullRequestClient } from '../../github/pull-request.js';
import type { CommandJob } from '../jobs.js';
import { writeComment } from '../publish/write-comment.js';
import { readReplies, type ReplyState } from '../state/decisions.js';
import { withMarker } from '../state/markers.js';
import { EVERY_JOB } from '../state/signature.js';
import type { Answerer, Command } from './command.js';

/** `part` tells the replies to one comment apart. Each is posted once, however often the job runs. */
export function answererFor(
  { comment }: CommandJob,
  part: string,
  client: PullRequestClient,
  conversation: Conversation,
  { isShared = false }: Pick<Command, 'isShared'> = {},
): Answerer {
  const { id, threadStart } = comment;
  const to = `${threadStart === null ? 'comment' : 'thread'}/${id}/${part}`;
  const find = (now: Conversation): Comment | undefined =>
    readReplies(now).find((reply) => reply.to === to)?.comment;
  const isAnswered = find(conversation) !== undefined;
  return {
    isAnswered,
    async reply(markdown, decision) {
      if (isAnswered) return;
      const state: ReplyState = { to, decision: decision ?? null };
      const body = withMarker('reply', isShared ? { ...state, job: EVERY_JOB } : state, markdown);
      try {
        await writeComment(client, { body, find, threadStart }, conversation);
      } catch (error) {
        // A pending review or a deleted first comment closes a thread, and the decision must stand.
        if (threadStart === null || !isGitHubError(error, 'rejected', 'not-found')) throw error;
        await writeComment(client, { body, find }, await client.readConversation());
      }
    },
  };
}
