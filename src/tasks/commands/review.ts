import { UsageError } from '../../support/errors.js';
import { shorten } from '../../support/words.js';
import { previewPanel } from '../compute-result.js';
import type { Outcome } from '../outcome.js';
import { checkPersonaNames, splitNames } from '../prepare-review.js';
import { describeTriage } from '../publish/post-triage.js';
import { openPullRequest } from '../read-pull-request.js';
import { reviewHead } from '../review-pull-request.js';
import type { Invocation } from './command.js';

const FOCUS_CHARACTERS = 500;

/** What somebody wants looked at may lie in code that was read before. */
export function reviewNew(invocation: Invocation): Promise<Outcome> {
  const { pull, host, argument } = invocation;
  return argument === '' ? reviewHead(pull, host, { reading: 'new' }) : reviewFull(invocation);
}

/** A focus joins the description, so it is data like that: it cannot change the panel or the gate. */
export function reviewFull({ pull, host, argument }: Invocation): Promise<Outcome> {
  const focus =
    argument &&
    `A maintainer asked for this review with the words: ${shorten(argument, FOCUS_CHARACTERS)}\n\n`;
  return reviewHead({ ...pull, description: focus + pull.description }, host, { reading: 'full' });
}

export async function reviewOnly(invocation: Invocation): Promise<Outcome> {
  const only = await namedPersonas(invocation);
  return reviewHead(invocation.pull, invocation.host, { reading: 'full', only });
}

export async function reviewSkip(invocation: Invocation): Promise<Outcome> {
  const skip = await namedPersonas(invocation);
  return reviewHead(invocation.pull, invocation.host, { reading: 'full', skip });
}

export async function showTriage(invocation: Invocation): Promise<undefined> {
  const { pull, host, conversation, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const preview = await previewPanel(await openPullRequest(pull, host), conversation, host);
  await reply(describeTriage(preview));
}

/** Checked before the gate is touched, so that a typing mistake changes nothing. */
async function namedPersonas({ argument, pull, host }: Invocation): Promise<string[]> {
  const names = splitNames(argument.replaceAll('`', '')).map((name) => shorten(name, 60));
  if (names.length === 0) {
    throw new UsageError('No persona is named.', 'Name them as in `security,testing`.');
  }
  checkPersonaNames(names, (await openPullRequest(pull, host)).policy.personas);
  return names;
}
