import { addedLinesOf, sideOf, textOf, type Change, type ChangedFile } from '../../diff/change.js';
import { mapLine } from '../../diff/map-line.js';
import type { Location } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { readFile } from '../../git/tree.js';
import type { NumberedLine } from '../../panel/ground/locate-quote.js';
import { splitLines } from '../../support/decode-text.js';
import { wordsOf } from './concerns-push.js';
import type { EarlierFinding, LastReview } from './history.js';

/** The share of their words that two versions of a line have in common. */
const LIKENESS = 0.6;

type Quoted = Location & { quoteDigest: string };

export type Place = Location & { quote: string };

/** Where a finding's code is now. If it was edited, the place is that of what replaced it. */
export async function followFinding(
  finding: EarlierFinding,
  changes: LastReview['changes'],
  change: Change,
): Promise<{ place: Place; isEdited: boolean }> {
  const delta = changes?.all.find(({ oldPath }) => oldPath === finding.file);
  const expected = expectedLocation(finding, delta);
  const lines = await linesAt(expected, change);
  const isMapped = changes !== null && expected.side === 'new';
  const end = expected.line + lengthOf(finding) - 1;
  const pushed = changes?.authored ?? change.files;
  const found =
    findCode(finding, expected, isMapped ? between(lines, expected.line, end) : lines) ??
    findMovedCode(finding, expected, pushed);
  if (found !== null) return { place: found, isEdited: false };
  const rewritten = lines.length === 0 ? findLikeCode(finding, pushed) : null;
  return { place: rewritten ?? editedPlace(expected, lines, finding.quote), isEdited: true };
}

/** The very code of a finding that was not followed: where the change adds it, or in its file. */
export async function findAgain(finding: Quoted, change: Change): Promise<Place | null> {
  const { file, line, endLine, side } = finding;
  const expected = { file, line, endLine, side };
  return (
    findMovedCode(finding, expected, change.files) ??
    findCode(finding, expected, await linesAt(expected, change))
  );
}

function expectedLocation(finding: Location, delta: ChangedFile | undefined): Location {
  const { line, endLine, side } = finding;
  const file = delta?.path ?? finding.file;
  if (delta === undefined || side === 'old') return { file, line, endLine, side };
  return { file, side, line: mapLine(delta, line), endLine: mapLine(delta, endLine) };
}

/** The old side exists only in the hunks, and so does a file that is too large to read. */
async function linesAt({ file, side }: Location, change: Change): Promise<NumberedLine[]> {
  const text = side === 'new' ? await readFile(change.headTree, file) : null;
  if (text !== null) {
    return splitLines(text).map((line, index) => ({ number: index + 1, text: line }));
  }
  const hunks = change.files.find(({ path }) => path === file)?.hunks ?? [];
  return hunks.flatMap((hunk) => sideOf(hunk, side));
}

/** The copy of the finding's code that is nearest to where it is expected. */
function findCode(
  finding: Quoted,
  expected: Location,
  lines: readonly NumberedLine[],
): Place | null {
  const length = lengthOf(finding);
  const copies = lines.flatMap(({ number: line }, index): Place[] => {
    const run = lines.slice(index, index + length);
    const place = { ...expected, line, endLine: line + length - 1, quote: textOf(run) };
    const isWhole = run.at(-1)?.number === place.endLine;
    return isWhole && digestQuote(place.quote) === finding.quoteDigest ? [place] : [];
  });
  const distance = ({ line }: Place): number => Math.abs(line - expected.line);
  return copies.sort((first, second) => distance(first) - distance(second))[0] ?? null;
}

/** Among added lines only: a copy that was there before is another place, not a move. */
function findMovedCode(
  finding: Quoted,
  expected: Location,
  pushed: readonly ChangedFile[],
): Place | null {
  if (expected.side === 'old') return null;
  const isOwn = ({ path }: ChangedFile): number => Number(path === expected.file);
  for (const file of pushed.toSorted((first, second) => isOwn(second) - isOwn(first))) {
    const added = addedLinesOf(file).map(({ newLine, text }) => ({ number: newLine, text }));
    const found = findCode(finding, { ...expected, file: file.path }, added);
    if (found !== null) return found;
  }
  return null;
}

/** Git sees no rename where most of a file changes with its name, and that must not pass for a fix. */
function findLikeCode(finding: EarlierFinding, pushed: readonly ChangedFile[]): Place | null {
  if (finding.side === 'old') return null;
  const quoted = wordsOf([{ text: finding.quote }]);
  const length = lengthOf(finding);
  let best: { place: Place | null; likeness: number } = { place: null, likeness: LIKENESS };
  for (const file of pushed) {
    const added = addedLinesOf(file);
    for (const [index, { newLine: line }] of added.entries()) {
      const run = added.slice(index, index + length).filter((each) => each.newLine < line + length);
      const words = wordsOf(run);
      const shared = [...words].filter((word) => quoted.has(word)).length;
      const likeness = shared / Math.max(words.size, quoted.size, 1);
      if (likeness <= best.likeness) continue;
      const lines = { line, endLine: line + run.length - 1, quote: textOf(run) };
      best = { place: { file: file.path, side: 'new', ...lines }, likeness };
    }
  }
  return best.place;
}

function editedPlace(expected: Location, lines: NumberedLine[], earlierQuote: string): Place {
  const inRange = between(lines, expected.line, expected.endLine);
  const shown = inRange.length > 0 || expected.side === 'old' ? inRange : lines.slice(-1);
  const line = shown[0]?.number;
  if (line === undefined) return { ...expected, quote: earlierQuote };
  return { ...expected, line, endLine: line + shown.length - 1, quote: textOf(shown) };
}

function between(lines: readonly NumberedLine[], first: number, last: number): NumberedLine[] {
  return lines.filter(({ number }) => number >= first && number <= last);
}

function lengthOf({ line, endLine }: Location): number {
  return endLine - line + 1;
}
