import { posix } from 'node:path';
import { addedLinesOf, linesOf, sideOf, type Change, type ChangedFile } from '../../diff/change.js';
import { stemOf } from '../../diff/file-role.js';
import { mapLine } from '../../diff/map-line.js';
import { withoutFix, type Location } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { readFile } from '../../git/tree.js';
import { splitLines } from '../../support/decode-text.js';
import type { NumberedLine } from '../merge/locate-quote.js';
import { distinctiveNames } from '../verify/search-claim.js';
import type { EarlierFinding, LastReview } from './history.js';

/** An earlier finding, at the lines that it has now. */
export interface Carried extends EarlierFinding {
  /** The code that it quoted when it was last seen. */
  earlierQuote: string;
  /** Its file has been deleted, and its code has not turned up elsewhere. */
  isGone: boolean;
}

type Place = Location & { quote: string };

/** Moves the last review's findings to this head, and marks those that the push may have fixed. */
export async function carryFindings(last: LastReview, change: Change): Promise<Carried[]> {
  const existing = new Set(await change.headTree.paths());
  const carried: Carried[] = [];
  for (const finding of last.findings) {
    const delta = last.changes?.all.find(({ oldPath }) => oldPath === finding.file);
    const expected = expectedPlace(finding, delta);
    const lines = await linesAt(expected, change);
    const found = findUnchanged(finding, expected, lines, last);
    const place = found ?? editedPlace(expected, lines, finding.quote);
    const isDue = found === null || mayBeAffected(finding, place, last);
    carried.push({
      ...(found === null ? withoutFix(finding) : finding),
      ...place,
      quoteDigest: place.quote === '' ? finding.quoteDigest : digestQuote(place.quote),
      standing: isDue ? 'unjudged' : finding.standing === 'new' ? 'open' : finding.standing,
      earlierQuote: finding.quote || (found?.quote ?? ''),
      isGone: found === null && place.side === 'new' && !existing.has(place.file),
    });
  }
  return carried;
}

function expectedPlace(finding: Location, delta: ChangedFile | undefined): Location {
  const { line, endLine, side } = finding;
  const file = delta?.path ?? finding.file;
  if (delta === undefined || side === 'old') return { file, line, endLine, side };
  return { file, side, line: mapLine(delta, line), endLine: mapLine(delta, endLine) };
}

/** The old side exists only in the hunks, and so does a file that is too large to read. */
async function linesAt({ file, side }: Location, change: Change): Promise<NumberedLine[]> {
  const text = side === 'new' ? await readFile(change.headTree, file) : null;
  if (text !== null)
    return splitLines(text).map((line, index) => ({ number: index + 1, text: line }));
  const hunks = change.files.find(({ path }) => path === file)?.hunks ?? [];
  return hunks.flatMap((hunk) => sideOf(hunk, side));
}

/** The same code where the diff says it went, or among the lines that the push added. */
function findUnchanged(
  finding: EarlierFinding,
  expected: Location,
  lines: NumberedLine[],
  { changes }: LastReview,
): Place | null {
  const length = finding.endLine - finding.line + 1;
  const search = (file: string, among: NumberedLine[]): Place | null =>
    among
      .map((first, index) => ({ first, quote: among.slice(index, index + length) }))
      .filter(({ first, quote }) => quote.at(-1)?.number === first.number + length - 1)
      .map(({ first, quote }) => ({
        line: first.number,
        quote: quote.map(({ text }) => text).join('\n'),
      }))
      .filter(({ quote }) => digestQuote(quote) === finding.quoteDigest)
      .sort(
        (one, other) => Math.abs(one.line - expected.line) - Math.abs(other.line - expected.line),
      )
      .map(({ line, quote }) => ({
        file,
        side: expected.side,
        line,
        endLine: line + length - 1,
        quote,
      }))[0] ?? null;

  if (changes === null || expected.side === 'old') return search(expected.file, lines);
  const inPlace = lines.filter(
    ({ number }) => number >= expected.line && number < expected.line + length,
  );
  let found = search(expected.file, inPlace);
  for (const file of changes.authored) {
    found ??= search(
      file.path,
      addedLinesOf(file).map(({ newLine, text }) => ({ number: newLine, text })),
    );
  }
  return found;
}

/** The lines that took the quote's place. */
function editedPlace(expected: Location, lines: NumberedLine[], earlierQuote: string): Place {
  const inRange = lines.filter(
    ({ number }) => number >= expected.line && number <= expected.endLine,
  );
  const shown = inRange.length > 0 || expected.side === 'old' ? inRange : lines.slice(-1);
  const [first] = shown;
  if (first === undefined) return { ...expected, quote: earlierQuote };
  const quote = shown.map(({ text }) => text).join('\n');
  return { ...expected, line: first.number, endLine: first.number + shown.length - 1, quote };
}

/** A fix may lie elsewhere: in a caller, a setting or a test. For a serious finding, anywhere. */
function mayBeAffected(finding: EarlierFinding, place: Place, { changes }: LastReview): boolean {
  if (changes === null) return true;
  const names = distinctiveNames(finding);
  const isRelated = (file: ChangedFile): boolean =>
    posix.dirname(file.path) === posix.dirname(place.file) ||
    stemOf(file.path) === stemOf(place.file) ||
    linesOf(file).some(({ text }) => names.some((name) => text.includes(name)));
  return changes.authored.some((file) => finding.blocking || isRelated(file));
}
