import { fromMarkdown } from 'mdast-util-from-markdown';
import type { Edit, Finding } from '../../findings/finding.js';
import { SEVERITY_NAMES } from '../../findings/severity.js';
import { countOf } from '../../support/words.js';
import { countSeverities } from '../headline.js';
import { renderAgentPrompt } from './agent-prompt.js';
import { joinBlocks } from './blocks.js';
import { codeSpan, fenceVerbatim, isFenceable } from './code.js';
import { renderFix, renderPlaces, renderReferences, renderSource } from './finding-parts.js';
import type { LinkBase } from './links.js';
import { safeMarkdown, strongLine } from './safe-text.js';
import { WAY_OUT_OF_THREAD } from './way-out.js';

/** Leaves room for the marker and a banner. */
const MAX_BYTES = 52_000;
const SUGGESTION_BYTES = 30_000;
const LEFT_OUT = '*Some of this comment was left out to fit. The JSON report has everything.*';

interface InlineCommentOptions {
  /** Whether the comment is anchored on exactly the lines that the fix replaces. */
  canSuggest: boolean;
  /** A fix of several edits as one, where the comment is anchored on that. */
  merged?: Edit | undefined;
  links?: LinkBase;
}

export function renderInlineComment(finding: Finding, options: InlineCommentOptions): string {
  const title = strongLine(`${finding.severity}: ${finding.title}`);
  const why = joinBlocks([safeMarkdown(finding.why), ...renderReferences(finding)]);
  const fix =
    renderSuggestion(finding, options) ?? joinBlocks([renderFix(finding), howToApply(finding)]);
  const fullestFirst = [
    [title, why, fix],
    [title, why, LEFT_OUT],
    [title, LEFT_OUT],
  ].map(joinBlocks);
  return withEnding(fullestFirst, finding, renderPlaces(finding, options.links));
}

/**
 * A posted comment with other places, and the prompt and the last line to match. The rest stays,
 * because its suggestion belongs to the lines that the thread was opened on.
 */
export function renewPlaces(
  comment: string,
  finding: Finding,
  places: Finding['places'],
  links: LinkBase,
): string {
  return withEnding([explanationIn(comment)], finding, renderPlaces({ ...finding, places }, links));
}

/** What stands above the places. Untrusted text is never HTML, so the first tag is Conclave's. */
export function explanationIn(comment: string): string {
  const starts = fromMarkdown(comment).children.map(({ position }) => position?.start.offset);
  const tag = starts.findIndex((start) => comment.startsWith('<', start));
  if (tag === -1) return comment;
  const hasPlaces =
    tag >= 2 && /^Also in [\d,]+ other places?:/.test(comment.slice(starts[tag - 2]));
  return comment.slice(0, starts[hasPlaces ? tag - 2 : tag]).trimEnd();
}

/** The fullest explanation that fits, with as much after it as there is room for. */
function withEnding(explanations: readonly string[], finding: Finding, places: string): string {
  const endings = [[places, renderAgentPrompt(finding)], [places], []];
  const footer = renderFooter(finding);
  const comments = explanations.flatMap((explanation) =>
    endings.map((ending) => joinBlocks([explanation, ...ending, footer])),
  );
  return comments.find((each) => Buffer.byteLength(each) < MAX_BYTES) ?? comments.at(-1) ?? '';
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
  return `<sub>${codeSpan(finding.id)} · ${severity} · ${renderSource(finding)} · ${WAY_OUT_OF_THREAD}</sub>`;
}
