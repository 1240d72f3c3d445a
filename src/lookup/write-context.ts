import type { SecretMasker } from '../code/secret-masker.js';
import { sizeOfFile, type Batch } from '../diff/batches.js';
import { addedLinesOf, type Change } from '../diff/change.js';
import type { Scope } from '../diff/scope/scope.js';
import { showPath } from '../diff/show-diff.js';
import type { Tree } from '../git/tree.js';
import { groupBy, sumOf, unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { listSome } from '../support/words.js';
import { chooseLines, rankFor, type Passage } from './choose-lines.js';
import { runsOf } from './excerpt.js';
import { findExcerpts } from './find-excerpts.js';
import type { Sources } from './source-filter.js';
import { numberLine } from './tool-results.js';
import { widenDiff } from './widen-diff.js';

/** In characters. A small change gets the most for its size: its diff explains the least. */
const ALLOWANCE = { least: 5000, shareOfDiff: 0.5, shareOfBatchLimit: 0.25 };
const NAMES_IN_HEADING = 4;

type Texts = ReadonlyMap<string, readonly string[]>;

/** What a batch's personas read. */
export interface BatchContext {
  /** The batch, with more of its files' unchanged lines. */
  diff: Batch;
  /** Code from other files. Empty where there is none to be had. */
  related: string;
}

/** For each batch, the unchanged code that explains it. */
export async function writeContexts(
  batches: readonly Batch[],
  sources: Sources,
  { change, masker, scope }: { change: Change; masker: SecretMasker; scope: Scope },
): Promise<Map<Batch, BatchContext>> {
  const byAnchor = groupBy(
    await findExcerpts(sources, scope.readable),
    ({ anchor }) => anchor.path,
  );
  const ranked = batches.map((batch) => ({ batch, excerpts: rankFor(batch, byAnchor) }));
  // Masking is slow, so the choice is made on the plain files and only the chosen ones are masked.
  const plain = await readTexts(
    sources.change.headTree,
    ranked.flatMap(({ excerpts }) => excerpts),
  );
  const limit = sources.settings.budget.batch_tokens * 4;
  const chosen = ranked.map(({ batch, excerpts }) => ({
    batch,
    passages: chooseLines(batch, excerpts, plain, allowanceFor(batch, limit)),
  }));
  const masked = await readTexts(
    change.headTree,
    chosen.flatMap(({ passages }) => passages),
    (text) => masker.maskKnown(text),
  );
  const added = new Map(
    scope.readable.map((file) => [
      file.path,
      new Set(addedLinesOf(file).map(({ newLine }) => newLine)),
    ]),
  );
  return new Map(
    chosen.map(({ batch, passages }) => [batch, layOut(batch, passages, masked, added)]),
  );
}

/** Lines that the change adds in another batch stay out of the diff, which would call them unchanged. */
function layOut(
  batch: Batch,
  passages: readonly Passage[],
  texts: Texts,
  added: ReadonlyMap<string, ReadonlySet<number>>,
): BatchContext {
  const apart = new Map(passages.map((passage) => [passage.path, passage]));
  const diff = batch.map((file) => {
    const passage = apart.get(file.path);
    if (passage === undefined) return file;
    const byKind = groupBy([...passage.lines], (line) => added.get(file.path)?.has(line) ?? false);
    apart.set(file.path, { ...passage, lines: new Set(byKind.get(true)) });
    return widenDiff(file, byKind.get(false) ?? [], texts.get(file.path) ?? []);
  });
  const shown = [...apart.values()].filter(({ lines }) => lines.size > 0);
  return { diff, related: shown.map((passage) => showPassage(passage, texts)).join('\n\n') };
}

function allowanceFor(batch: Batch, batchLimit: number): number {
  const { least, shareOfDiff, shareOfBatchLimit } = ALLOWANCE;
  return Math.min(least + sumOf(batch, sizeOfFile) * shareOfDiff, batchLimit * shareOfBatchLimit);
}

async function readTexts(
  tree: Tree,
  places: readonly { path: string }[],
  finish = (text: string): string => text,
): Promise<Texts> {
  const texts = await tree.read(unique(places.map(({ path }) => path)));
  return new Map([...texts].map(([path, text]) => [path, splitLines(finish(text))]));
}

function showPassage({ path, lines, excerpts }: Passage, texts: Texts): string {
  const text = texts.get(path) ?? [];
  const reasons = [...groupBy(excerpts, ({ relation }) => relation)].map(([relation, same]) => {
    const names = unique(same.map(({ name }) => name)).filter(Boolean);
    return relation === 'around'
      ? 'changed elsewhere in this review'
      : `${relation} ${listSome(names, NAMES_IN_HEADING)}`.trim();
  });
  const written = [...lines].filter((line) => text[line - 1]?.trim());
  const rows = runsOf(lines).flatMap(([first, last], index, runs) => {
    const own = written
      .filter((line) => line >= first && line <= last)
      .sort((one, other) => one - other);
    const next = runs[index + 1]?.[0] ?? Infinity;
    const cutShort = excerpts.find(
      ({ ranges, endLine = 0 }) =>
        last < endLine && endLine < next && ranges.some(([start]) => start <= last),
    );
    const gap = cutShort ? [`… goes on to line ${cutShort.endLine}`] : next < Infinity ? ['…'] : [];
    return [...own.map((line) => numberLine(line, text[line - 1] ?? '')), ...gap];
  });
  return [`## ${showPath(path)} (${reasons.join('; ')})`, ...rows].join('\n');
}
