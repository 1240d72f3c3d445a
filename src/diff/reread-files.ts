import { createTwoFilesPatch } from 'diff';
import { readBlobs } from '../git/blobs.js';
import type { TreeDifference } from '../git/compare-trees.js';
import { MAX_FILE_BYTES, textOfFile, type FileText } from '../git/file-text.js';
import type { Git } from '../git/git.js';
import { GitTree, LARGE_FILE_CHARACTERS } from '../git/tree.js';
import { groupBy, sumOf } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { isNotebook } from '../support/notebook.js';
import { extensionOf } from '../support/paths.js';
import { changedLineCount, linesOf, type ChangedFile, type DiffLine } from './change.js';
import { changedFileFrom, type FileIdentity } from './changed-file.js';
import { isAsset, isBehaviour } from './file-role.js';
import { MAX_FILE_PATCH_MEGABYTES, parsePatch } from './parse-patch.js';

const MAX_TEXT_EDITS = 20_000;
const MAX_ASSET_BYTES = 2 ** 20;
/** So that a change of thousands of images is not held in memory at once. */
const FILES_AT_ONCE = 100;
const ABSENT = /^0+$/;

/** A file as git's patch gives it. */
interface Entry {
  difference: TreeDifference;
  identity: FileIdentity;
  file: ChangedFile;
  ownPatch: () => string;
}

type Text = Extract<FileText, { text: string }>;

/**
 * Git's patch is enough for most files. Those that it calls binary, those that are not UTF-8, and
 * notebooks are read whole on both sides, because only the whole file says what its lines are.
 */
export async function rereadFiles(
  git: Git,
  [from, to]: [string, string],
  entries: readonly Entry[],
): Promise<ChangedFile[]> {
  const trees = { old: new GitTree(git, from), new: new GitTree(git, to) };
  const reread = new Map<Entry, ChangedFile>();
  const doubtful = entries.filter(({ file }) => isDoubtful(file));
  for (const [limit, group] of groupBy(doubtful, ({ file }) => limitFor(file.path))) {
    for (let start = 0; start < group.length; start += FILES_AT_ONCE) {
      const some = group.slice(start, start + FILES_AT_ONCE);
      const ids = some.flatMap(({ difference }) => [difference.oldBlob, difference.newBlob]);
      const blobs = await readBlobs(git, ids, limit);
      for (const entry of some) reread.set(entry, await rereadFile(entry, blobs, trees));
    }
  }
  return entries.map((entry) => reread.get(entry) ?? entry.file);
}

function isDoubtful(file: ChangedFile): boolean {
  if (file.kind === 'symlink' || file.kind === 'submodule') return false;
  if (file.kind === 'binary') return true;
  if (isNotebook(file.path)) return changedLineCount(file) > 0;
  return file.hunks.some(({ lines }) => lines.some(({ text }) => text.includes('\uFFFD')));
}

function limitFor(path: string): number {
  if (isNotebook(path)) return MAX_FILE_BYTES;
  return isAsset(path) ? MAX_ASSET_BYTES : LARGE_FILE_CHARACTERS;
}

async function rereadFile(
  entry: Entry,
  blobs: ReadonlyMap<string, Buffer>,
  trees: Record<'old' | 'new', GitTree>,
): Promise<ChangedFile> {
  const { file, difference, identity } = entry;
  const read = async (side: 'old' | 'new'): Promise<FileText | undefined> => {
    const [id, path] = [difference[`${side}Blob`], difference[`${side}Path`]];
    if (ABSENT.test(id)) return { text: '' };
    const bytes = blobs.get(id);
    return bytes && textOfFile(path, bytes, () => trees[side].attributes());
  };
  const [before, after] = [await read('old'), await read('new')];
  const unread: ChangedFile = { ...file, kind: 'binary', hunks: [] };
  const isWhole = before !== undefined && 'text' in before;
  if (after === undefined) return file.kind === 'text' ? unread : file;
  if ('obstacle' in after) {
    const wasText = isWhole && before.text !== '';
    const bytes = blobs.get(difference.newBlob) ?? Buffer.of();
    return { ...unread, content: contentOf(file.path, bytes, after.obstacle, wasText) };
  }
  if (file.kind === 'binary') {
    if (!isWhole && file.status === 'deleted') return file;
    return (
      compareTexts(isWhole ? before.text : '', after.text, identity) ?? {
        ...file,
        content: 'program',
      }
    );
  }
  const outline = file.kind === 'oversized' ? outlineOf(entry) : file;
  const reread = withTexts(outline, isWhole ? before : null, after);
  // What is left of a notebook has the same limit as any other file.
  const size = sumOf(linesOf(reread), ({ text, isOutput }) => (isOutput ? 0 : text.length));
  return size > MAX_FILE_PATCH_MEGABYTES * 2 ** 20
    ? { ...file, kind: 'oversized', hunks: [] }
    : reread;
}

function contentOf(
  path: string,
  bytes: Buffer,
  obstacle: 'binary' | 'undecodable',
  wasText: boolean,
): ChangedFile['content'] {
  const start = bytes.toString('latin1', 0, 200);
  if (start.startsWith('\0GITCRYPT')) return 'encrypted';
  // A shell runs the lines at the start of a file whatever follows them.
  const startsAsScript =
    /^(?:#!|\s*<\?php)/.test(start) ||
    (extensionOf(path) === '' && /^[\t -~]{8,}\r?\n/.test(start));
  if (obstacle === 'undecodable' && !startsAsScript) return obstacle;
  return startsAsScript || isBehaviour(path) || (wasText && !isAsset(path)) ? 'program' : obstacle;
}

/** Git gives no lines for UTF-16, nor for source code that hides one NUL byte in a comment. */
function compareTexts(before: string, after: string, identity: FileIdentity): ChangedFile | null {
  if (before === after) return changedFileFrom([], identity);
  const options = { context: 3, maxEditLength: MAX_TEXT_EDITS };
  const patch = createTwoFilesPatch('a', 'b', before, after, '', '', options);
  return patch === undefined ? null : changedFileFrom(parsePatch(patch), identity);
}

/** The hunks of a patch that is too large to keep: without its long lines, or with signs alone. */
function outlineOf({ ownPatch, identity }: Entry): ChangedFile {
  const patch = ownPatch();
  const start = patch.indexOf('\n@@ ');
  const keeping = (kept: RegExp): ChangedFile =>
    changedFileFrom(
      parsePatch(patch.slice(0, start) + patch.slice(start).replace(kept, '$1')),
      identity,
    );
  const shortened = keeping(/(\n[-+ ][^\n]{1000})[^\n]*/g);
  return shortened.kind === 'oversized' ? keeping(/(\n[-+ ])[^\n]*/g) : shortened;
}

/** Git's hunks stay, because GitHub takes comments only inside them. */
function withTexts(file: ChangedFile, before: Text | null, after: Text): ChangedFile {
  const [oldLines, newLines] = [before && splitLines(before.text), splitLines(after.text)];
  const reread = (line: DiffLine): DiffLine => {
    const [side, lines, number] =
      line.kind === 'removed' ? [before, oldLines, line.oldLine] : [after, newLines, line.newLine];
    // An output keeps its text, since a notebook that prints a key has leaked it.
    if (side?.outputLines?.has(number)) return { ...line, isOutput: true };
    return { ...line, text: lines?.[number - 1]?.replace(/\r+$/, '') ?? line.text };
  };
  return { ...file, hunks: file.hunks.map(({ lines }) => ({ lines: lines.map(reread) })) };
}
