// The package's exports. What is exported here keeps working in every later release.
import { requireModelForPersonas } from '../local/target.js';
import { renderSummary } from '../report/markdown/summary.js';
import type { Report, TriagePreview } from '../report/report.js';
import { renderSarif } from '../report/sarif.js';
import { previewTriage } from '../review/preview-triage.js';
import { reviewChange } from '../review/review-change.js';
import { VERSION } from '../support/version.js';
import type { Options } from './options.js';
import { withOptions } from './with-options.js';

export type { Finding } from '../findings/finding.js';
export type { Severity } from '../findings/severity.js';
export type { Report, TriagePreview, Verdict } from '../report/report.js';
export { ConclaveError, UsageError } from '../support/errors.js';
export type { Options } from './options.js';

/** Reviews a change, as `conclave review` does. Nothing is posted or printed. */
export function review(options: Options = {}): Promise<Report> {
  return withOptions(options, reviewChange, requireModelForPersonas);
}

/** The panel that a review would run, and its estimated tokens. */
export function triage(options: Options = {}): Promise<TriagePreview> {
  return withOptions(options, previewTriage);
}

export function toMarkdown(report: Report): string {
  return renderSummary(report);
}

export function toSarif(report: Report): string {
  return renderSarif(report, VERSION);
}
