import type { KnownFinding } from '../../findings/identity.js';
import type { Conversation, Thread } from '../../github/pull-request.js';
import { shorten } from '../../support/words.js';
import { decisionsOfKind } from '../state/decisions.js';
import { readMarker } from '../state/markers.js';
import { findingThreads, findSummary, postedFindings } from '../state/own-comments.js';
import { reviewStateSchema } from '../state/review-state.js';
import type { Invocation } from './command.js';

/** Every finding that a command can name: of the last review, with a thread, or dismissed. */
export function knownFindings(conversation: Conversation): KnownFinding[] {
  const stored = findSummary(conversation)?.state?.findings ?? [];
  const dismissed = decisionsOfKind(conversation, 'dismissal').map(({ finding }) => finding);
  return [...stored, ...postedFindings(conversation), ...dismissed].map(essentialsOf);
}

/** A dismissal stores its finding, and needs only enough to know it again. */
function essentialsOf(finding: KnownFinding): KnownFinding {
  const { id, file, line, endLine, side, quoteDigest, fingerprint, title, why } = finding;
  return { id, file, line, endLine, side, quoteDigest, fingerprint, title, why: shorten(why, 600) };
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

/** Whether the finding that a command means is another job's, which gets the command too. */
export function isAboutAnotherJob(invocation: Invocation): boolean {
  const { argument, conversation } = invocation;
  const word = /\w+/.exec(argument.toLowerCase())?.[0];
  const isNamed = ({ id }: { id: string }): boolean => id === word;
  if (knownFindings(conversation).some(isNamed)) return false;
  if (threadOf(invocation)?.comments[0]?.isOtherJobs) return true;
  return conversation.comments
    .filter(({ isOtherJobs }) => isOtherJobs)
    .some(({ body }) => readMarker('summary', body, reviewStateSchema)?.findings.some(isNamed));
}
