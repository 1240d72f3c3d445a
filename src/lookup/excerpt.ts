import { unique } from '../support/collections.js';

/** The first and the last line. It may reach beyond the file. */
export type Range = readonly [number, number];

/** A place in the change. A batch gets what hangs on the lines that it shows. */
export interface Anchor {
  path: string;
  /** As `DiffLine.newLine`. */
  lines: readonly number[];
}

/** Lines that a reviewer may want, and how much. */
export interface Excerpt {
  path: string;
  ranges: readonly Range[];
  /** Why they are shown, as in "uses total". */
  relation: 'around' | 'uses' | 'defines' | 'tests';
  name: string;
  score: number;
  anchor: Anchor;
}

/**
 * What each sort of excerpt is worth. Most come in a short and a long form, so that a tight
 * allowance gives a little of many things before all of one.
 */
export const SCORES = {
  enclosingSignature: 120,
  callerOfChangedSignature: 105,
  nearestLines: 90,
  callee: 66,
  caller: 64,
  test: 62,
  enclosingFunction: 60,
  window: 56,
  calleeBody: 46,
  widerLines: 44,
  /** Below this an excerpt distracts more than it tells, however much room there is. */
  least: 22,
  /** Taken off for a second level, for code that only tests use, and for each further caller. */
  secondLevel: 30,
  fromTest: 20,
  repeat: 9,
};

export function around(line: number, reach: number, [first, last]: Range = [1, Infinity]): Range {
  return [Math.max(first, line - reach), Math.min(last, line + reach)];
}

/** Line numbers as the fewest ranges, in order. */
export function runsOf(lines: Iterable<number>): Range[] {
  const runs: [number, number][] = [];
  for (const line of [...lines].sort((first, second) => first - second)) {
    const run = runs.at(-1);
    if (run && line <= run[1] + 1) run[1] = line;
    else runs.push([line, line]);
  }
  return runs;
}

export function numbersIn(ranges: readonly Range[], lineCount: number): number[] {
  return unique(
    ranges.flatMap(([first, last]) =>
      Array.from({ length: Math.min(last, lineCount) - first + 1 }, (_, index) => first + index),
    ),
  );
}
