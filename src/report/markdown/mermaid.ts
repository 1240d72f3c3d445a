import { shorten } from '../../support/words.js';
import { revealOnOneLine } from '../hidden-characters.js';

/** Mermaid reads directives, Markdown, HTML, icons and mathematics even inside quotes. */
export function mermaidText(text: string, length: number): string {
  return revealOnOneLine(shorten(text, length))
    .replace(/[^\p{L}\p{M}\p{N} ,./()'+…_-]+|:|(?<![\p{L}\p{N}])_+|_+(?![\p{L}\p{N}])/gu, ' ')
    .replace(/(?<=www)\./gi, ' ')
    .replace(/ +/g, ' ')
    .trim();
}

export function flowchart(direction: 'TD' | 'RL', rows: readonly string[]): string {
  return ['```mermaid', `flowchart ${direction}`, ...rows.map((row) => `  ${row}`), '```'].join(
    '\n',
  );
}

/** An arrow that two others imply is only clutter. */
export function nearestNeeds<Id>(needs: Id[], needsOf: (id: Id) => Id[]): Id[] {
  const implied = needs.flatMap(needsOf);
  const nearest = needs.filter((need) => !implied.includes(need));
  // In a cycle, each may imply the other.
  return nearest.length > 0 ? nearest : needs;
}
