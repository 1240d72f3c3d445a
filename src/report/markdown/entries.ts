import type { Finding } from '../../findings/finding.js';
import { MARK_NAMES, type Completion, type Criterion } from '../completion.js';
import type { FileCoverage, FixedFinding, PersonaChoice, Report } from '../report.js';
import { describePlaces } from '../wording.js';
import { fold, indent, joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import {
  renderFix,
  renderNotes,
  renderPlaces,
  renderQuote,
  renderReferences,
  renderSource,
  safeName,
} from './finding-parts.js';
import { linkLocation, type LinkBase } from './links.js';
import { linkLine, safeLine, safeMarkdown, tableCell } from './safe-text.js';
import type { Entry } from './sections.js';

export const CHOICE_TABLE_HEAD = '| Reviewer | Why |\n| --- | --- |';

/** A finding that has a thread needs only a line. */
export function findingEntry(finding: Finding, links: LinkBase): Entry {
  const elsewhere = finding.places?.length ? [describePlaces(finding)] : [];
  const place = [
    linkLocation(finding, links),
    ...elsewhere,
    codeSpan(finding.id),
    ...renderReferences(finding),
  ];
  const text = `- ${[titleOf(finding, links) + remarkOn(finding), ...place].join(' · ')}`;
  return links.threadUrls?.has(finding.id)
    ? { text }
    : { text, detail: indent(findingDetail(finding, links)) };
}

export function fixedEntry(fixed: FixedFinding, links: LinkBase): Entry {
  return { text: `- ${titleOf(fixed, links)} · ${codeSpan(fixed.id)} · ${safeLine(fixed.reason)}` };
}

export function dismissedEntry(
  { finding, by, reason }: Report['dismissed'][number],
  links: LinkBase,
): Entry {
  const signature = [`by ${codeSpan(by)}`, safeLine(reason)].filter(Boolean).join(': ');
  return { text: `- ${titleOf(finding, links)} · ${codeSpan(finding.id)} · ${signature}` };
}

function titleOf(
  { id, severity, title }: Pick<Finding, 'id' | 'severity' | 'title'>,
  { threadUrls }: LinkBase,
): string {
  const url = threadUrls?.get(id);
  return `**${severity}** ${url === undefined ? safeLine(title, 200) : linkLine(title, url, 200)}`;
}

function remarkOn({ verification, standing }: Finding): string {
  if (verification === 'unverified') return ' (not verified)';
  if (standing === 'unjudged') return ' (not checked again since the push)';
  return standing === 'partly-resolved' ? ' (partly fixed)' : '';
}

export function textEntry(text: string): Entry {
  return { text: `- ${safeLine(text, 1000)}` };
}

export function choiceEntry({ persona, reason }: PersonaChoice): Entry {
  return { text: `| ${tableCell(safeName(persona))} | ${tableCell(safeLine(reason))} |` };
}

export function fileEntries(files: readonly FileCoverage[]): Entry[] {
  // Thousands of files share a handful of reasons, and parsing is the slow part.
  const reasons = new Set(files.map(({ reason }) => reason));
  const safeReasons = new Map([...reasons].map((reason) => [reason, safeLine(reason)]));
  return files.map(({ path, reason }) => ({
    text: `- ${[codeSpan(path), safeReasons.get(reason)].filter(Boolean).join(': ')}`,
  }));
}

function findingDetail(finding: Finding, links: LinkBase): string {
  const fix = renderFix(finding);
  const body = joinBlocks([
    renderQuote(finding),
    safeMarkdown(finding.why),
    ...renderNotes(finding),
    fix,
    renderPlaces(finding, links),
    `<sub>${renderSource(finding)}</sub>`,
  ]);
  return fold(fix === '' ? 'Why' : 'Why, and a fix', body);
}

export function criteriaTableHead({ sources }: Completion): string {
  const names = sources.map((source) => codeSpan(source)).join(', ');
  return `From ${names}:\n\n| Criterion | Result | Evidence |\n| --- | --- | --- |`;
}

export function criterionEntry(
  { text, mark, reason, evidence }: Criterion,
  links: LinkBase,
): Entry {
  const result = mark === 'not-met' ? `**${MARK_NAMES[mark]}**` : MARK_NAMES[mark];
  const grounds = evidence === null ? safeLine(reason) : linkLocation(evidence, links);
  return { text: `| ${[safeLine(text), result, grounds].map(tableCell).join(' | ')} |` };
}

export function outOfScopeEntry({ file, work }: Completion['outOfScope'][number]): Entry {
  return { text: `- ${codeSpan(file)}: ${safeLine(work)}` };
}
