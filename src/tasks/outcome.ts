import { orWarn } from '../github/errors.js';
import type { Gate, GateState } from '../github/gate.js';
import { headline } from '../report/headline.js';
import { safeMarkdown } from '../report/markdown/safe-text.js';
import { renderSummary, type SummaryOptions } from '../report/markdown/summary.js';
import type { PlansReport } from '../report/plan-report.js';
import type { Report } from '../report/report.js';
import { describeOverride } from '../report/wording.js';
import { ConclaveError, messageOf } from '../support/errors.js';
import type { Host } from './host.js';

const GATE_SUMMARY_BYTES = 60_000;

/** What a scheduled run found. It gates nothing. */
export interface Dashboard extends Pick<GateState, 'title' | 'summary'> {
  report: PlansReport;
}

/** How a job ended. */
export interface Outcome {
  /** What the gate was set to; null when it was left alone. */
  gate: GateState | null;
  report: Report | null;
  /** The findings that have an inline comment. */
  inlineIds: ReadonlySet<string>;
  /** The settings want no comment on this result. */
  isSilent?: boolean;
  dashboard?: Dashboard;
}

export const NOTHING_TO_DO: Outcome = { gate: null, report: null, inlineIds: new Set() };

const RUNNING: GateState = {
  state: 'running',
  title: 'Reviewing',
  summary: 'Conclave is reading the change.',
};

export function withoutReview(state: GateState['state'], title: string): Outcome {
  return { ...NOTHING_TO_DO, gate: { state, title, summary: safeMarkdown(`${title}.`) } };
}

/** The reason to abort with. Unlike an incomplete review, it posts nothing and never passes. */
export function stoppedEarly(): ConclaveError {
  return new ConclaveError('Conclave was stopped before it finished.', 'Run it again.');
}

export function gateStateOf(
  report: Report,
  { url, ...options }: Pick<SummaryOptions, 'blobUrl' | 'takesCommands'> & { url?: string },
): GateState {
  return {
    state: report.gate.passed ? 'passed' : 'failed',
    title: report.override ? describeOverride(report.override) : headline(report),
    summary: renderSummary(report, { ...options, maxBytes: GATE_SUMMARY_BYTES }),
    url,
  };
}

/**
 * Runs work for one commit and leaves its gate concluded, whether the work returns or throws.
 * `despiteFailure` gives a state that holds even if the work throws.
 */
export async function underGate(
  gate: Gate,
  host: Host,
  work: (announce: () => Promise<void>) => Promise<Outcome>,
  despiteFailure?: () => Promise<GateState | null>,
): Promise<Outcome> {
  const set = (state: GateState): Promise<void> => gate.set(state).catch(orWarn(host.warn));
  try {
    host.options.signal?.throwIfAborted();
    const outcome = await work(() => set(RUNNING));
    if (outcome.gate !== null) await set(outcome.gate);
    return outcome;
  } catch (error) {
    const message = messageOf(error);
    const title = `Not reviewed: ${message.split('\n', 1)[0] ?? ''}`;
    const standing = await despiteFailure?.().catch(() => null);
    await set(standing ?? { state: 'failed', title, summary: safeMarkdown(message) });
    throw error;
  }
}
