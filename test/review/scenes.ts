import type { Report } from '../../src/report/report.js';
import { modelFinding, panel } from '../support/panel-script.js';
import type { Files } from '../support/repository.js';
import { lines, review, type Reviewed, type Scene } from '../support/review.js';

export const FILE = 'src/average.ts';
export const DIVISION = '  return total / values.length;';
export const AVERAGE: Files = {
  [FILE]: lines(
    'export function average(values: number[]): number {',
    '  let total = 0;',
    '  for (const value of values) total += value;',
    DIVISION,
    '}',
  ),
};

export function division(fields: Record<string, unknown> = {}): Record<string, unknown> {
  return modelFinding({ file: FILE, line: 4, quote: DIVISION, ...fields });
}

/** A review by exactly the personas that are given an opinion. */
export function reviewBy(
  opinions: NonNullable<Parameters<typeof panel>[0]>,
  scene: Partial<Scene> = {},
): Promise<Reviewed> {
  const options = { only: Object.keys(opinions), ...scene.options };
  return review({ head: AVERAGE, script: panel(opinions), ...scene, options });
}

export function numberedCode(name: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `export const ${name}${index} = ${index};`);
}

export function outcomeOf({ status, verdict, gate }: Report): [string, string, boolean] {
  return [status, verdict, gate.passed];
}

export function stagesOf({ removed }: Report): string[] {
  return removed.map(({ stage }) => stage);
}
