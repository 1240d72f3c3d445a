import type { Comment, Conversation, Thread } from '../../github/pull-request.js';
import type { Remark } from '../../review/history/history.js';

const COMMAND_LINE = /^ {0,3}\/review\b.*$/gim;

/** What people have said, without bots, commands and Conclave's own comments. */
export function readRemarks(conversation: Conversation, pullAuthor: string): Remark[] {
  const toRemark = (first: Comment, replies: Comment[], thread: Remark['thread']): Remark => ({
    author: first.author,
    isByAuthor: first.author === pullAuthor,
    url: first.url,
    body: wordsOf(first),
    replies: replies
      .filter(isByPerson)
      .map((reply) => ({ author: reply.author, body: wordsOf(reply) })),
    thread,
  });
  const submitted = conversation.reviews.filter(
    ({ state }) => !['PENDING', 'DISMISSED'].includes(state),
  );
  const general = [...submitted, ...conversation.comments]
    .filter(isByPerson)
    .map((comment) => toRemark(comment, [], null));
  const inline = conversation.threads.flatMap((thread) => {
    const [first, ...replies] = thread.comments;
    if (first === undefined || !isByPerson(first)) return [];
    const place = {
      location: locationOf(thread),
      diffHunk: first.diffHunk,
      isResolved: thread.isResolved,
    };
    return toRemark(first, replies, place);
  });
  return [...general, ...inline];
}

/** With a person's token, Conclave posts under that person's name. */
function isByPerson(comment: Comment): boolean {
  return !comment.isBot && !comment.body.startsWith('<!-- conclave:') && wordsOf(comment) !== '';
}

function wordsOf({ body }: Comment): string {
  return body.replace(COMMAND_LINE, '').trim();
}

function locationOf({
  path,
  side,
  line,
  originalLine,
}: Thread): NonNullable<Remark['thread']>['location'] {
  const place = line ?? originalLine ?? 1;
  return { file: path, side, line: place, endLine: place };
}
