import type { Conversation, PullRequest, PullRequestClient } from '../../github/pull-request.js';
import type { Host } from '../host.js';
import type { CommandJob } from '../jobs.js';
import type { Outcome } from '../outcome.js';
import { gateOf } from '../review-pull-request.js';
import type { Decision } from '../state/decisions.js';

export interface Answerer {
  /** Whether an earlier attempt at this job has replied already. */
  isAnswered: boolean;
  /** Answers where the command was given, once. A decision is recorded in the answer. */
  reply: (markdown: string, decision?: Decision) => Promise<void>;
}

/** One use of a command by somebody who may use it. */
export interface Invocation extends Answerer {
  job: CommandJob;
  host: Host;
  client: PullRequestClient;
  pull: PullRequest;
  conversation: Conversation;
  /** What follows the command's name on its line, with secrets masked. */
  argument: string;
  /** The lines below the command, likewise. */
  below: string;
}

export interface Command {
  /** The word or words after `/review`. */
  name: string;
  /** How its argument is written. A command with neither this nor a focus refuses any. */
  argument?: string;
  /** Other words after it say what to look at. */
  takesFocus?: boolean;
  /** Where several jobs get it, the first to reply does so for all. */
  isShared?: boolean;
  /** It is about the finding of its thread, or those that its argument names. */
  namesFindings?: boolean;
  /** One line, for the help and the reference page. */
  effect: string;
  /** A `UsageError` becomes the reply. */
  run(invocation: Invocation): Promise<Outcome | undefined>;
}

/** How much of a dismissal's or an override's reason is kept. */
export const REASON_CHARACTERS = 500;

export async function setGate(outcome: Outcome, { pull, host }: Invocation): Promise<Outcome> {
  if (outcome.gate !== null) await gateOf(pull, host).set(outcome.gate);
  return outcome;
}
