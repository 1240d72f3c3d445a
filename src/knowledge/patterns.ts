import { patchBytes } from '../fixes/patch-bytes.js';
import { safeLine } from '../report/markdown/safe-text.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import { PATTERNS_FILE, type Note } from './note.js';
import { addressOfNote, linkToNote } from './write-note.js';

const NEW_PAGE = '# Patterns\n\nProblems that have occurred more than once.\n';

/** The page with one more occurrence of a problem. Lines are added, and no other byte changes. */
export function addOccurrence(page: Buffer | null, note: Note, earlier: readonly Note[]): Buffer {
  const bytes = page === null || page.length === 0 ? Buffer.from(NEW_PAGE) : page;
  const lines = splitLines(decodeText(bytes));
  const addresses = earlier.map(({ path }) => `(${addressOfNote(path, PATTERNS_FILE)})`);
  const listed = lines.findLastIndex((text) => addresses.some((each) => text.includes(each)));
  const item = (each: Note): string => `- ${linkToNote(each, PATTERNS_FILE)}`;
  const entry = ['', `## ${safeLine(note.title)}`, '', ...[...earlier, note].map(item)];
  const [line, added] = listed < 0 ? [lines.length, entry] : [listed + 1, [item(note)]];
  const fix = [lines[line - 1] ?? '', ...added].join('\n');
  const patched = patchBytes(bytes, { line, endLine: line, fix });
  if (patched !== null) return patched;
  throw new UsageError(
    `${PATTERNS_FILE} is in an encoding that cannot hold the entry.`,
    'Save it as UTF-8.',
  );
}
