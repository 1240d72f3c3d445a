import type { SecretMasker } from '../code/secret-masker.js';
import { sizeOfFile, type Batch } from '../diff/batches.js';
import type { Change } from '../diff/change.js';
import type { Scope } from '../diff/scope/scope.js';
import { showPath } from '../diff/show-diff.js';
import type { Tree } from '../git/tree.js';
import { groupBy, sumOf, unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { listSome } from '../support/words.js';
import { chooseLines, rankFor, type Passage } from './choose-lines.js';
import { findExcerpts } from './find-excerpts.js';
import type { Sources } from './source-filter.js';
import { numberLine } from './tool-results.js';

/** In characters. A small change gets the most for its size: its diff explains the least. */
const ALLOWANCE = { least: 6000, shareOfDiff: 0.8, shareOfBatchLimit: 0.25 };
const NAMES_IN_HEADING = 4;

type Texts = ReadonlyMap<string, readonly string[]>;

/** For each batch, the unchanged code that explains it. Empty where there is none to be had. */
export async function writeContexts(
  batches: readonly Batch[],
  sources: Sources,
  { change, masker, scope }: { change: Change; masker: SecretMasker; scope: Scope },
): Promise<Map<Batch, string>> {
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
  );
  const write = (passages: Passage[]): string =>
    masker.maskKnown(passages.map((passage) => showPassage(passage, masked)).join('\n\n'));
  return new Map(chosen.map(({ batch, passages }) => [batch, write(passages)]));
}

function allowanceFor(batch: Batch, batchLimit: number): number {
  const { least, shareOfDiff, shareOfBatchLimit } = ALLOWANCE;
  return Math.min(least + sumOf(batch, sizeOfFile) * shareOfDiff, batchLimit * shareOfBatchLimit);
}

async function readTexts(tree: Tree, places: readonly { path: string }[]): Promise<Texts> {
  const texts = await tree.read(unique(places.map(({ path }) => path)));
  return new Map([...texts].map(([path, text]) => [path, splitLines(text)]));
}

function showPassage({ path, lines, inDiff, excerpts }: Passage, texts: Texts): string {
  const text = texts.get(path) ?? [];
  const reasons = [...groupBy(excerpts, ({ relation }) => relation)].map(([relation, same]) => {
    const names = unique(same.map(({ name }) => name)).filter(Boolean);
    return relation === 'around'
      ? 'around the diff'
      : `${relation} ${listSome(names, NAMES_IN_HEADING)}`.trim();
  });
  const numbers = [...lines].sort((first, second) => first - second);
  const rows = numbers.flatMap((line, index) => {
    const previous = numbers[index - 1] ?? line - 1;
    const gap = previous === line - 1 ? [] : [inDiff.has(previous + 1) ? '… see the diff' : '…'];
    const own = text[line - 1] ?? '';
    return own.trim() === '' ? gap : [...gap, numberLine(line, own)];
  });
  return [`## ${showPath(path)} (${reasons.join('; ')})`, ...rows].join('\n');
}
