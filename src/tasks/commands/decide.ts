import type { KnownFinding } from '../../findings/identity.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import { describeOverride } from '../../report/wording.js';
import { ConclaveError, UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { shorten } from '../../support/words.js';
import { computeResult } from '../compute-result.js';
import { withoutReview, type Outcome } from '../outcome.js';
import { publishReport } from '../publish/publish-report.js';
import { openPullRequest } from '../read-pull-request.js';
import { gateOf, outcomeOf, reviewHead } from '../review-pull-request.js';
import { findSummary } from '../state/own-comments.js';
import type { Invocation } from './command.js';
import { findingOfThread, knownFindings } from './known-findings.js';

const REASON_CHARACTERS = 500;

export async function dismiss(invocation: Invocation): Promise<Outcome | undefined> {
  const { finding, reason } = readDismissal(invocation);
  const by = invocation.job.comment.author;
  const what = `Dismissed ${codeSpan(finding.id)} (${safeLine(finding.title, 200)}) for ${codeSpan(by)}.`;
  await invocation.reply(what, { kind: 'dismissal', finding, by, reason });
  const outcome = await replay(invocation);
  return outcome && setGate(outcome, invocation);
}

export async function override(invocation: Invocation): Promise<Outcome> {
  const { job, pull, host, reply } = invocation;
  const reason = shorten(invocation.argument || invocation.below, REASON_CHARACTERS);
  if (reason === '') {
    throw new UsageError('An override needs a reason.', 'Write `/review override REASON`.');
  }
  const { sha: head } = pull.head;
  if (job.headSha !== null && job.headSha !== head) {
    throw new UsageError(
      'A commit was pushed after this command.',
      'Look at it, then override again.',
    );
  }
  const signed = { by: job.comment.author, reason };
  await reply(
    `The gate passes for ${codeSpan(head.slice(0, 7))} only, overridden by ${codeSpan(signed.by)}: ${safeLine(reason)}`,
    { kind: 'override', head, baseRef: pull.base.ref, ...signed },
  );
  // An override is the way out when a review cannot run at all, as with broken settings.
  const outcome = await replay(invocation).catch((error: unknown) => {
    if (!(error instanceof ConclaveError)) throw error;
    host.warn(error.message);
    return undefined;
  });
  return setGate(outcome ?? withoutReview('passed', describeOverride(signed)), invocation);
}

export async function pause({ reply }: Invocation): Promise<undefined> {
  await reply('Automatic reviews are paused until `/review resume`. New commits stay pending.', {
    kind: 'pause',
    isPaused: true,
  });
}

export async function resume({ reply, pull, host }: Invocation): Promise<Outcome> {
  await reply('Automatic reviews are on again.', { kind: 'pause', isPaused: false });
  return reviewHead(pull, host, null);
}

function readDismissal(invocation: Invocation): { finding: KnownFinding; reason: string } {
  const { argument, below, conversation } = invocation;
  const [, word = '', rest = ''] = /^`?(\w*)`?[\s:,-]*(.*)$/.exec(argument) ?? [];
  const findings = knownFindings(conversation);
  const named = findings.find(({ id }) => id === word.toLowerCase());
  const finding = named ?? findingOfThread(invocation);
  if (finding === undefined) {
    const match = nearest(
      word,
      findings.map(({ id }) => id),
    );
    throw new UsageError(
      word === '' ? 'No finding is named.' : `There is no finding \`${word}\`.`,
      match === null
        ? 'Take the id from the summary, or reply in its thread.'
        : `Did you mean \`${match}\`?`,
    );
  }
  return { finding, reason: shorten((named ? rest : argument) || below, REASON_CHARACTERS) };
}

/** Posts the last result again under the present decisions. Undefined if this head has none. */
async function replay({ client, pull, host }: Invocation): Promise<Outcome | undefined> {
  const conversation = await client.readConversation();
  const state = findSummary(conversation)?.state;
  if (state?.head !== pull.head.sha || state.baseRef !== pull.base.ref) return undefined;
  const opened = await openPullRequest(pull, host);
  const result = await computeResult(opened, conversation, host, { reading: 'replay' });
  const publication = await publishReport(result, opened, host);
  return publication.newBase === null ? outcomeOf(publication, pull) : undefined;
}

async function setGate(outcome: Outcome, { pull, host }: Invocation): Promise<Outcome> {
  if (outcome.gate !== null) await gateOf(pull, host).set(outcome.gate);
  return outcome;
}
