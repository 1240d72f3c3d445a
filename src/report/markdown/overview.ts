import { countOf } from '../../support/words.js';
import type { FileRemark, Overview } from '../overview.js';
import { joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import { safeLine } from './safe-text.js';

export function renderOverview(overview: Overview): string {
  const { purpose, risks, readingOrder, otherFiles, note } = overview;
  const hasOrder = readingOrder.length + otherFiles > 1;
  const steps = hasOrder ? readingOrder.map(renderStep) : [];
  const remarks = [
    steps.length > 0 && otherFiles > 0 && `Not listed: ${countOf(otherFiles, 'more file')}.`,
    note !== null && safeLine(note),
  ].filter(Boolean);
  return joinBlocks([
    `**What it does:** ${safeLine(purpose, 1000)}`,
    titled(
      'Where the risk is',
      risks.map((risk) => `- ${renderRemark(risk)}`),
    ),
    titled('Read in this order', steps),
    remarks.length === 0 ? '' : `<sub>${remarks.join(' ')}</sub>`,
  ]);
}

function titled(title: string, rows: readonly string[]): string {
  return rows.length === 0 ? '' : `**${title}**\n\n${rows.join('\n')}`;
}

function renderStep(step: FileRemark, index: number): string {
  return `${index + 1}. ${renderRemark(step)}`;
}

function renderRemark({ file, why }: FileRemark): string {
  return [codeSpan(file), safeLine(why)].filter(Boolean).join(': ');
}
