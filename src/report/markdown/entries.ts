import type { Finding } from '../../findings/finding.js';
import type { FileCoverage, PersonaChoice } from '../report.js';
import { fold, indent, joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import {
  describeSource,
  renderEvidence,
  renderFix,
  renderNotes,
  renderQuote,
  safeName,
} from './finding-parts.js';
import { linkLocation, type LinkBase } from './links.js';
import { safeLine, safeMarkdown, tableCell } from './safe-text.js';
import type { Entry } from './sections.js';

export const CHOICE_TABLE_HEAD = '| Reviewer | Why |\n| --- | --- |';

export function findingEntry(finding: Finding, links: LinkBase, isInline: boolean): Entry {
  const title = `**${finding.severity}** ${safeLine(finding.title, 200)}${finding.verification === 'unverified' ? ' (not verified)' : ''}`;
  const text = `- ${title} · ${linkLocation(finding, links)} · ${codeSpan(finding.id)}`;
  return isInline ? { text } : { text, detail: indent(findingDetail(finding)) };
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

function findingDetail(finding: Finding): string {
  const fix = renderFix(finding);
  const evidence = renderEvidence(finding);
  const body = joinBlocks([
    renderQuote(finding),
    safeMarkdown(finding.why),
    ...renderNotes(finding),
    fix,
    evidence === '' ? '' : `Other reviewers said:\n\n${evidence}`,
    `<sub>${describeSource(finding)}</sub>`,
  ]);
  return fold(fix === '' ? 'Why' : 'Why, and a fix', body);
}
