import { modelFinding } from './panel-script.js';
import type { Files } from './repository.js';

export const AVERAGE = {
  'src/average.js': [
    'export function average(values) {',
    '  const total = values.reduce((sum, value) => sum + value, 0);',
    '  return total / values.length;',
    '}',
    '',
  ].join('\n'),
};

/** The defect on line 3 of `AVERAGE`, as a model would report it. */
export function averageFinding(fields: Record<string, unknown> = {}) {
  const quote = '  return total / values.length;';
  return modelFinding({ file: 'src/average.js', line: 3, quote, ...fields });
}

/** One-line modules that git lists in the order of their numbers. */
export function manyFiles(count: number): Files {
  const entry = (_: unknown, index: number) => [pathOf(index), `${codeOf(index)}\n`];
  return Object.fromEntries(Array.from({ length: count }, entry));
}

/** A finding in one of `manyFiles`. */
export function findingIn(index: number, fields: Record<string, unknown> = {}) {
  return modelFinding({ file: pathOf(index), quote: codeOf(index), ...fields });
}

const pathOf = (index: number) => `src/part${String(index).padStart(4, '0')}.js`;
const codeOf = (index: number) => `export const share${index} = total / count${index};`;
