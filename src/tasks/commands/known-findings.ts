import type { KnownFinding } from '../../findings/identity.js';
import type { Conversation, Thread } from '../../github/pull-request.js';
import { shorten } from '../../support/words.js';
import { findingThreads, findSummary, postedFindings } from '../state/own-comments.js';
import type { Invocation } from './command.js';

/** Every finding that a command can name: those of the last review, then those with a thread. */
export function knownFindings(conversation: Conversation): KnownFinding[] {
  const stored = findSummary(conversation)?.state?.findings ?? [];
  return [...stored, ...postedFindings(conversation)].map(
    ({ id, file, line, endLine, side, quoteDigest, title, why }) => {
      return { id, file, line, endLine, side, quoteDigest, title, why: shorten(why, 600) };
    },
  );
}

/** The thread that the command was given in. */
export function threadOf({ job, conversation }: Invocation): Thread | undefined {
  return conversation.threads.find(({ comments }) => comments[0]?.id === job.comment.threadStart);
}

export function findingOfThread(invocation: Invocation): KnownFinding | undefined {
  const thread = threadOf(invocation);
  const id = findingThreads(invocation.conversation).find((own) => own.thread === thread)?.state.id;
  return knownFindings(invocation.conversation).find((finding) => finding.id === id);
}
