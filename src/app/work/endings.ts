import { isGitHubError } from '../../github/errors.js';
import type { GateState } from '../../github/gate.js';
import { safeMarkdown } from '../../report/markdown/safe-text.js';
import { ConclaveError, messageOf, UsageError } from '../../support/errors.js';
import { countOf } from '../../support/words.js';
import type { Job, PlansJob } from '../../tasks/jobs.js';
import type { Outcome } from '../../tasks/outcome.js';
import type { JobEnding } from './protocol.js';

export function superseded(): ConclaveError {
  return new ConclaveError('The pull request moved on before this review had finished.', '');
}

export function keptCrashing(attempts: number): ConclaveError {
  return new ConclaveError(
    `The worker died during ${countOf(attempts, 'attempt')}, perhaps for want of memory.`,
    "Tell the App's operator, or split the change.",
  );
}

export function notReviewed(error: unknown): GateState {
  const message = messageOf(error);
  const title = `Not reviewed: ${message.split('\n', 1)[0] ?? ''}`;
  return { state: 'failed', title, summary: safeMarkdown(message) };
}

/** Another attempt would end in the same way. */
export function isLasting(error: unknown): boolean {
  return error instanceof UsageError || isGitHubError(error, 'forbidden', 'not-found');
}

/** What a finished review lacks that another attempt may well supply, or null. */
export function passingFlawOf({ kind }: Job | PlansJob, outcome: Outcome): string | null {
  const { report, gate, isSilent = false } = outcome;
  if (kind === 'command' || report === null) return null;
  const wasAway = report.usage.calls.some(({ outcome }) => outcome === 'unavailable');
  if (wasAway && report.status !== 'complete') return 'The model was unavailable.';
  const wantsSummary = kind === 'pull-request' && !isSilent;
  return wantsSummary && gate?.url === undefined ? 'The summary was not posted.' : null;
}

export function endingOf({ gate, dashboard }: Outcome): JobEnding {
  const note = (gate ?? dashboard)?.title ?? 'The gate is unchanged';
  if (gate?.state === 'passed') return { outcome: 'passed', note };
  return { outcome: gate?.state === 'failed' ? 'blocked' : 'done', note };
}
