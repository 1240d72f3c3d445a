import { stripVTControlCharacters } from 'node:util';
import { parsePatch as parseFileHeader, type StructuredPatch } from 'diff';
import { EMPTY_TREE } from '../git/tree.js';
import { groupBy } from '../support/collections.js';
import { normaliseLineEnds } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import type { Change, ChangedFile } from './change.js';
import { changedFileFrom } from './changed-file.js';
import { parsePatch, type PatchSection } from './parse-patch.js';

export const MAX_DIFF_FILE_BYTES = 128 * 2 ** 20;

const ABSENT = '/dev/null';
/** `diff -N` and Bazaar date a file that does not exist at the epoch. */
const EPOCH = /^(?:1970-01-01|1969-12-31) /;
const REMEDY = 'Write it with "git diff BASE...HEAD > FILE".';

/** The change in a unified diff. There is no repository, so only its own lines can be read. */
export function readDiffFile(text: string, name: string): Change {
  const sections = parsePatch(asGitWroteIt(text), name);
  if (sections.length === 0 && text.trim() !== '') {
    throw new UsageError(`${name} is not a unified diff.`, REMEDY);
  }
  const files = sections.map((section) => describeSection(section, name));
  return {
    subject: name,
    base: 'diff',
    head: 'diff',
    title: '',
    description: '',
    commits: [],
    files: [...groupBy(files, (file) => file.path).values()].map((parts) => joinParts(parts, name)),
    baseTree: EMPTY_TREE,
    headTree: EMPTY_TREE,
  };
}

function asGitWroteIt(text: string): string {
  const lines = text.includes('\n') ? text : normaliseLineEnds(text);
  // eslint-disable-next-line no-control-regex -- the escape that starts a colour
  const isColoured = /^\u001b\[[\d;]*m(?:diff|---) /m.test(lines);
  return isColoured ? stripVTControlCharacters(lines) : lines;
}

function describeSection(section: PatchSection, name: string): ChangedFile {
  const header = readFileHeader(section);
  const [oldName, newName] = namesOf(section, header?.oldFileName, header?.newFileName);
  if (header === undefined || oldName === undefined || newName === undefined) {
    throw new UsageError(`${name} names no file in "${section.header[0] ?? ''}".`, REMEDY);
  }
  const isAdded = header.isCreate ?? (oldName === ABSENT || EPOCH.test(header.oldHeader ?? ''));
  const isDeleted = header.isDelete ?? (newName === ABSENT || EPOCH.test(header.newHeader ?? ''));
  const strip = (path: string): string =>
    hasPrefix(section) ? path.replace(/^[^/]*\//, '') : path;
  const path = strip(newName === ABSENT ? oldName : newName);
  const moved = header.isRename ? 'renamed' : header.isCopy ? 'copied' : null;
  const mode = /^index \S+ (\d+)$/m.exec(section.header.join('\n'))?.[1];
  return changedFileFrom([section], {
    path,
    oldPath: moved === null ? path : strip(oldName),
    status: isAdded ? 'added' : isDeleted ? 'deleted' : (moved ?? 'modified'),
    oldMode: header.oldMode ?? mode,
    newMode: header.newMode ?? mode,
  });
}

/** `git diff --no-prefix` gives the same name twice; otherwise the first folder is a prefix. */
function hasPrefix({ header }: PatchSection): boolean {
  return !/^diff --git (?!a\/)(.+) \1$/.test(header[0] ?? '');
}

function readFileHeader(section: PatchSection): StructuredPatch | undefined {
  try {
    return parseFileHeader(namingLines(section).join('\n') + '\n')[0];
  } catch {
    // The library throws on a name with broken quotes; the caller says which header it was.
    return undefined;
  }
}

/** A move is named by its own two lines, to which the library always adds a prefix. */
function namingLines({ header }: PatchSection): string[] {
  const isMove = header.some((line) => /^(?:rename|copy) to /.test(line));
  return isMove ? header.filter((line) => !/^(?:---|\+\+\+) /.test(line)) : header;
}

/** The library knows only the `a/` prefix in a header that has no `---` line. */
function namesOf(
  section: PatchSection,
  oldName?: string,
  newName?: string,
): (string | undefined)[] {
  if (oldName !== undefined) return [oldName, newName];
  return section.header[0]?.split(' ').slice(2) ?? [];
}

/** Git writes a change of type as a deletion and an addition. Other repeats are patch series. */
function joinParts(parts: ChangedFile[], name: string): ChangedFile {
  const [first, second] = parts as [ChangedFile, ...ChangedFile[]];
  if (second === undefined) return first;
  if (parts.length > 2 || first.status !== 'deleted' || second.status !== 'added') {
    throw new UsageError(
      `${name} changes ${first.path} more than once, so its line numbers are ambiguous.`,
      REMEDY,
    );
  }
  const hunks = [...first.hunks, ...second.hunks];
  return { ...second, status: 'modified', deletions: first.deletions, hunks };
}
