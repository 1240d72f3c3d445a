import type { Edit, Finding } from '../../findings/finding.js';
import { SEVERITY_NAMES } from '../../findings/severity.js';
import { countOf } from '../../support/words.js';
import { countSeverities } from '../headline.js';
import { fold, joinBlocks } from './blocks.js';
import { codeSpan, fenceVerbatim, isFenceable } from './code.js';
import {
  renderEvidence,
  renderFix,
  renderNotes,
  renderPlaces,
  renderReferences,
  renderSource,
} from './finding-parts.js';
import { safeMarkdown, strongLine } from './safe-text.js';

const MAX_BYTES = 59_000;
const SUGGESTION_BYTES = 30_000;
const LEFT_OUT = '*Some of this comment was left out to fit. The JSON report has everything.*';

interface InlineCommentOptions {
  /** Whether the comment is anchored on exactly the lines that the fix replaces. */
  canSuggest: boolean;
  /** A fix of several edits as one, where the comment is anchored on that. */
  merged?: Edit | undefined;
}

export function renderInlineComment(finding: Finding, options: InlineCommentOptions): string {
  const title = strongLine(`${finding.severity}: ${finding.title}`);
  const why = joinBlocks([safeMarkdown(finding.why), ...renderReferences(finding)]);
  const fix =
    renderSuggestion(finding, options) ?? joinBlocks([renderFix(finding), howToApply(finding)]);
  const evidence = fold('What other reviewers said', renderEvidence(finding));
  const places = renderPlaces(finding);
  const footer = renderFooter(finding);
  const fullestFirst = [
    [title, why, ...renderNotes(finding), fix, places, evidence, footer],
    [title, why, fix, places, LEFT_OUT, footer],
    [title, why, places, LEFT_OUT, footer],
    [title, why, LEFT_OUT, footer],
  ].map(joinBlocks);
  const fitting = fullestFirst.find((comment) => Buffer.byteLength(comment) < MAX_BYTES);
  return fitting ?? joinBlocks([title, LEFT_OUT, footer]);
}

/** The body of the review that holds these inline comments. */
export function renderReviewBody(findings: readonly Finding[]): string {
  const counts = findings.length === 0 ? '' : ` (${countSeverities(findings)})`;
  return `Conclave left ${countOf(findings.length, 'comment')}${counts}. Its summary comment has the verdict.`;
}

/** A suggestion is committed as it stands, so it is given whole and unchanged or not at all. */
function renderSuggestion(
  finding: Finding,
  { canSuggest, merged }: InlineCommentOptions,
): string | null {
  const fix = finding.edits ? (merged?.fix ?? null) : finding.fix;
  if (!canSuggest || fix === null || finding.side === 'old') return null;
  if (Buffer.byteLength(fix) > SUGGESTION_BYTES || !isFenceable(fix)) return null;
  return fenceVerbatim(fix, 'suggestion');
}

function howToApply({ id, edits }: Finding): string {
  if (edits === undefined) return '';
  return `One click cannot apply this. Make the whole change yourself, or comment ${codeSpan(`/review fix ${id}`)}.`;
}

function renderFooter(finding: Finding): string {
  const severity = `${SEVERITY_NAMES[finding.severity]}${finding.blocking ? ', blocking' : ''}`;
  return `<sub>${codeSpan(finding.id)} · ${severity} · ${renderSource(finding)}</sub>`;
}
