import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import { ConclaveError, UsageError } from '../../support/errors.js';
import { shorten } from '../../support/words.js';
import type { Outcome } from '../outcome.js';
import { replay } from '../replay.js';
import { gateOf, overridden } from '../review-pull-request.js';
import { REASON_CHARACTERS, setGate, type Invocation } from './command.js';

export async function override(invocation: Invocation): Promise<Outcome | undefined> {
  const { client, pull, host, isAnswered } = invocation;
  if (!isAnswered) await record(invocation);
  // The record decides: a command that is delivered again may have meant an earlier head.
  const conversation = await client.readConversation();
  const passed = overridden(pull, conversation);
  if (passed === null) return undefined;
  // An override is the way out when a review cannot run at all, as with broken settings.
  const replayed = await replay(invocation, conversation).catch((error: unknown) => {
    if (!(error instanceof ConclaveError)) throw error;
    host.warn(error.message);
    return undefined;
  });
  return setGate(replayed ?? passed, invocation);
}

async function record(invocation: Invocation): Promise<void> {
  const { job, pull, argument, below, reply } = invocation;
  const reason = shorten(argument || below, REASON_CHARACTERS);
  if (reason === '') {
    throw new UsageError('An override needs a reason.', 'Write `/review override REASON`.');
  }
  const [head, by] = [pull.head.sha, job.comment.author];
  const commit = codeSpan(head.slice(0, 7));
  if (!(await meantThisHead(invocation))) {
    throw new UsageError(
      `Commit ${commit} may have been pushed, or its base changed, after this command.`,
      'Look at it, then override again.',
    );
  }
  const text = `The gate passes for ${commit} only, overridden by ${codeSpan(by)}: ${safeLine(reason)}`;
  await reply(text, { kind: 'override', head, baseRef: pull.base.ref, by, reason });
}

/**
 * A command may wait for minutes, and a push in that time must not inherit it. Most events name no
 * head and an author sets a commit's dates, so the proof is a gate that is older than the comment.
 */
async function meantThisHead({ job, client, pull, host }: Invocation): Promise<boolean> {
  const givenAt = Date.parse(job.comment.createdAt);
  // A commit that a force-push brings back has an old gate, and so has one with a new base.
  const rewrite = await client.readLastRewrite();
  if (rewrite !== null && Date.parse(rewrite) > givenAt) return false;
  if (job.headSha !== null) return job.headSha === pull.head.sha;
  const gate = gateOf(pull, host);
  const times = await gate.readTimes();
  if (times.length === 0) {
    // A fork's head may have no gate at all. This one is the proof for the next override.
    await gate.set({ state: 'waiting', title: 'Not reviewed yet', summary: 'Not reviewed yet.' });
  }
  return times.some((time) => Date.parse(time) <= givenAt);
}
