import type { KnownFinding } from '../../findings/identity.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import { UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { shorten } from '../../support/words.js';
import type { Outcome } from '../outcome.js';
import { hasResult, replay } from '../replay.js';
import { REASON_CHARACTERS, setGate, type Invocation } from './command.js';
import { findingOfThread, knownFindings } from './known-findings.js';

const NO_RESULT = ' This commit has no result on record; comment `/review` to update the gate.';

export async function dismiss(invocation: Invocation): Promise<Outcome | undefined> {
  const { job, client, pull, conversation, below, reply } = invocation;
  const { finding, words } = readArgument(invocation);
  const reason = shorten(words || below, REASON_CHARACTERS);
  const by = job.comment.author;
  const text = `Dismissed ${codeSpan(finding.id)} (${safeLine(finding.title, 200)}), as ${codeSpan(by)} asked.`;
  const hint = hasResult(pull, conversation) ? '' : NO_RESULT;
  await reply(text + hint, { kind: 'dismissal', finding, by, reason });
  const outcome = await replay(invocation, await client.readConversation());
  return outcome && setGate(outcome, invocation);
}

/** It would become the reason, and the finding would stay open unnoticed. */
function checkNoSecondId(reason: string, findings: readonly KnownFinding[]): void {
  const word = /^(?:and )?`?(\w+)/.exec(reason.toLowerCase())?.[1];
  if (!findings.some(({ id }) => id === word)) return;
  throw new UsageError(
    'A dismissal takes one id, so nothing was dismissed.',
    'Write one `/review dismiss ID` on each line.',
  );
}

/** The finding that is meant, and the words that are left for the reason. */
function readArgument(invocation: Invocation): { finding: KnownFinding; words: string } {
  const { argument, conversation } = invocation;
  const [, word = '', rest = ''] = /^`?(\w*)`?[\s:,-]*(.*)$/.exec(argument) ?? [];
  const findings = knownFindings(conversation);
  const named = findings.find(({ id }) => id === word.toLowerCase());
  if (named !== undefined) {
    checkNoSecondId(rest, findings);
    return { finding: named, words: rest };
  }

  const match = nearest(
    word,
    findings.map(({ id }) => id),
  );
  const ofThread = findingOfThread(invocation);
  // A slip in another finding's id must not become the reason for dismissing this thread's.
  const isSlip = match !== null && match !== ofThread?.id && word.length >= match.length - 1;
  if (ofThread !== undefined && !isSlip) return { finding: ofThread, words: argument };
  throw new UsageError(
    word === '' ? 'No finding is named.' : `There is no finding \`${shorten(word, 40)}\`.`,
    match === null
      ? 'Take the id from the summary, or reply in its thread.'
      : `Did you mean \`${match}\`?`,
  );
}
