import { MARK_NAMES, type Completion, type Criterion } from '../completion.js';
import { codeSpan } from './code.js';
import { linkLocation, type LinkBase } from './links.js';
import { safeLine, tableCell } from './safe-text.js';
import type { Entry } from './sections.js';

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
