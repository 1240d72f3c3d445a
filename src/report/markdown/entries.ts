import type { Finding } from '../../findings/finding.js';
import { MARK_NAMES, type Completion, type Criterion } from '../completion.js';
import type { FileCoverage, FixedFinding, PersonaChoice, Report } from '../report.js';
import { describePlaces } from '../wording.js';
import { fold, indent, joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import {
  renderEvidence,
  renderFix,
  renderNotes,
  renderPlaces,
  renderQuote,
  renderReferences,
  renderSource,
  safeName,
} from './finding-parts.js';
import { linkLocation, type LinkBase } from './links.js';
import { safeLine, safeMarkdown, tableCell } from './safe-text.js';
import type { Entry } from './sections.js';

export const CHOICE_TABLE_HEAD = '| Reviewer | Why |\n| --- | --- |';

export function findingEntry(finding: Finding, links: LinkBase, isInline: boolean): Entry {
  const elsewhere = finding.places?.length ? [describePlaces(finding)] : [];
  const place = [
    linkLocation(finding, links),
    ...elsewhere,
    codeSpan(finding.id),
    ...renderReferences(finding),
  ];
  const text = `- ${[titleOf(finding) + remarkOn(finding), ...place].join(' · ')}`;
  return isInline ? { text } : { text, detail: indent(findingDetail(finding, links)) };
}

export function fixedEntry(fixed: FixedFinding): Entry {
  return { text: `- ${titleOf(fixed)} · ${codeSpan(fixed.id)} · ${safeLine(fixed.reason)}` };
}

export function dismissedEntry({ finding, by, reason }: Report['dismissed'][number]): Entry {
  const signature = [`by ${codeSpan(by)}`, safeLine(reason)].filter(Boolean).join(': ');
  return { text: `- ${titleOf(finding)} · ${codeSpan(finding.id)} · ${signature}` };
}

function titleOf({ severity, title }: Pick<Finding, 'severity' | 'title'>): string {
  return `**${severity}** ${safeLine(title, 200)}`;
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
  const evidence = renderEvidence(finding);
  const body = joinBlocks([
    renderQuote(finding),
    safeMarkdown(finding.why),
    ...renderNotes(finding),
    fix,
    renderPlaces(finding, links),
    evidence === '' ? '' : `Other reviewers said:\n\n${evidence}`,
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
