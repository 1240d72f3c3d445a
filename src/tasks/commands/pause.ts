import type { Outcome } from '../outcome.js';
import { reviewHead } from '../review-pull-request.js';
import { isPaused } from '../state/decisions.js';
import type { Invocation } from './command.js';

export async function pause({ reply }: Invocation): Promise<undefined> {
  const text = 'Automatic reviews are paused until `/review resume`. New commits stay pending.';
  await reply(text, { kind: 'pause', isPaused: true });
}

export async function resume(invocation: Invocation): Promise<Outcome | undefined> {
  const { reply, isAnswered, conversation, pull, host } = invocation;
  // Delivered again after a later pause, it would put a reviewed head back to pending.
  if (isAnswered && isPaused(conversation)) return undefined;
  await reply('Automatic reviews are on again.', { kind: 'pause', isPaused: false });
  return reviewHead(pull, host, null);
}
