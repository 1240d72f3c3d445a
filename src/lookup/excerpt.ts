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
  /** The last line of the definition that the ranges are taken from. */
  endLine?: number;
  score: number;
  anchor: Anchor;
}

/**
 * What each sort of excerpt is worth. A function that does not fit whole gives way to its
 * signature, or to whole statements around the line that matters.
 */
export const SCORES = {
  enclosingSignature: 120,
  callerOfChangedSignature: 105,
  shortFunction: 100,
  nearestLines: 90,
  table: 80,
  callee: 70,
  longFunction: 66,
  caller: 62,
  window: 58,
  longCallee: 54,
  test: 50,
  /** Below this an excerpt distracts more than it tells, however much room there is. */
  least: 30,
  /** Taken off for a second level, for code that only tests use, and for each further caller. */
  secondLevel: 30,
  fromTest: 32,
  repeat: 9,
};

export function around(line: number, reach: number, [first, last]: Range = [1, Infinity]): Range {
  return [Math.max(first, line - reach), Math.min(last, line + reach)];
}

export function lengthOf([first, last]: Range): number {
  return last - first + 1;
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
