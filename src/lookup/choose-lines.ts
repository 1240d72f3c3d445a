import type { Batch } from '../diff/batches.js';
import { linesOf } from '../diff/change.js';
import { groupBy, sumOf } from '../support/collections.js';
import { numbersIn, type Excerpt } from './excerpt.js';
import { numberLine } from './tool-results.js';

const HEADING_CHARACTERS = 16;

/** What is shown of one file. */
export interface Passage {
  path: string;
  lines: Set<number>;
  /** The lines that the batch's diff shows. */
  inDiff: ReadonlySet<number>;
  excerpts: Excerpt[];
}

/** The excerpts that hang on lines of this batch, the best first. */
export function rankFor(batch: Batch, byAnchor: ReadonlyMap<string, Excerpt[]>): Excerpt[] {
  return batch
    .flatMap((file) => {
      const lines = new Set(linesOf(file).map(({ newLine }) => newLine));
      return (byAnchor.get(file.path) ?? []).filter(({ anchor }) =>
        anchor.lines.some((line) => lines.has(line)),
      );
    })
    .sort((first, second) => second.score - first.score);
}

/** Takes each excerpt whole if it fits, and pays for no line twice. */
export function chooseLines(
  batch: Batch,
  ranked: readonly Excerpt[],
  texts: ReadonlyMap<string, readonly string[]>,
  allowance: number,
): Passage[] {
  const changed = groupBy(batch, ({ path }) => path);
  const passages = new Map<string, Passage>();
  let left = allowance;
  for (const excerpt of ranked) {
    const { path, ranges, name } = excerpt;
    const text = texts.get(path) ?? [];
    const passage = passages.get(path) ?? openPassage(path, changed.get(path) ?? []);
    passages.set(path, passage);
    const fresh = numbersIn(ranges, text.length).filter(
      (line) => !passage.lines.has(line) && !passage.inDiff.has(line),
    );
    if (fresh.every((line) => text[line - 1]?.trim() === '')) continue;
    const heading =
      passage.excerpts.length === 0 && !changed.has(path) ? path.length + HEADING_CHARACTERS : 0;
    const cost =
      heading +
      name.length +
      sumOf(fresh, (line) => numberLine(line, text[line - 1] ?? '').length + 1);
    if (cost > left) continue;
    left -= cost;
    for (const line of fresh) passage.lines.add(line);
    passage.excerpts.push(excerpt);
  }
  return [...passages.values()].filter(({ excerpts }) => excerpts.length > 0);
}

function openPassage(path: string, parts: Batch): Passage {
  const shown = parts.flatMap(linesOf).filter(({ kind }) => kind !== 'removed');
  return {
    path,
    lines: new Set(),
    inDiff: new Set(shown.map(({ newLine }) => newLine)),
    excerpts: [],
  };
}
