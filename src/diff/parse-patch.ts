import { stripByteOrderMark } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import type { DiffLine, Hunk } from './change.js';

/** The lines of a larger patch for one file are counted but not kept. */
export const MAX_FILE_PATCH_MEGABYTES = 2;

const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;
const GIT_HEADER =
  /^(?:(?:old|new|new file|deleted file) mode|(?:rename|copy) (?:from|to)|(?:dis)?similarity index|index|Binary files|GIT binary)\s/;
/** Text between files that tells of a change which the patch does not hold in a readable form. */
const UNREADABLE: readonly [line: RegExp, problem: string][] = [
  [/^diff --(?:cc|combined) /, 'starts the diff of a merge'],
  [HUNK_HEADER, 'starts a hunk that belongs to no file'],
  [/^Only in .+: ./, 'names a file without its content, as diff does without -N'],
  [/^Content-Transfer-Encoding: (?:quoted-printable|base64)/i, 'says that the mail is encoded'],
];
/** A changed line, as opposed to the next file's header or the signature of a mail. */
const STRAY_EDIT = /^(?!--- |-{2,}\s*$)[+-]/;
const KINDS: Readonly<Record<string, DiffLine['kind']>> = {
  '+': 'added',
  '-': 'removed',
  ' ': 'context',
  // Editors and mail programs strip the space from an empty context line.
  '': 'context',
};

/** The part of a patch that is about one file. */
export interface PatchSection {
  header: string[];
  hunks: Hunk[];
  additions: number;
  deletions: number;
  characters: number;
}

export function isOversized(section: PatchSection): boolean {
  return section.characters > MAX_FILE_PATCH_MEGABYTES * 2 ** 20;
}

/**
 * Splits a unified diff by its hunks' own counts, as git does, and passes over the text between
 * files. The `diff` package refuses such text, and `git format-patch` always writes some.
 */
export function parsePatch(patch: string, name = 'The patch'): PatchSection[] {
  const reader = new LineReader(patch, name);
  const sections: PatchSection[] = [];
  while (reader.peek() !== null) {
    const header = readHeader(reader);
    if (header.length > 0) sections.push(readSection(reader, header));
  }
  return sections;
}

/** Hunks with no file header, as GitHub's file list gives them. */
export function parseHunks(patch: string): Hunk[] {
  return readSection(new LineReader(patch, 'The patch'), []).hunks;
}

/** Consumes at least one line. An empty result means that no file starts here. */
function readHeader(reader: LineReader): string[] {
  const first = reader.next() ?? '';
  if (first.startsWith('diff --git ')) {
    const header = [first];
    while (GIT_HEADER.test(reader.peek() ?? '')) header.push(reader.next() ?? '');
    if (reader.peek()?.startsWith('--- ')) header.push(reader.next() ?? '');
    if (reader.peek()?.startsWith('+++ ')) header.push(reader.next() ?? '');
    return header;
  }
  if (first.startsWith('--- ') && reader.peek()?.startsWith('+++ ')) {
    return [first, reader.next() ?? ''];
  }
  const problem = UNREADABLE.find(([line]) => line.test(first))?.[1];
  if (problem !== undefined) throw reader.mistake(problem);
  return [];
}

function readSection(reader: LineReader, header: string[]): PatchSection {
  const section: PatchSection = { header, hunks: [], additions: 0, deletions: 0, characters: 0 };
  while (reader.peek()?.startsWith('@@ ')) section.hunks.push(readHunk(reader, section));
  if (section.hunks.length === 0 && promisesHunks(header)) {
    throw reader.mistake('is not followed by a hunk');
  }
  // A count that is short only by a repeat of the last line hides nothing.
  const lastLine = section.hunks.at(-1)?.lines.at(-1);
  if (lastLine !== undefined && reader.peek() === `+${lastLine.text}`) reader.next();
  if (section.hunks.length > 0 && STRAY_EDIT.test(reader.peek() ?? '')) {
    throw reader.mistake('ends its hunk by the count in the header, but changed lines follow');
  }
  if (section.hunks.length > 0 && section.additions + section.deletions === 0) {
    throw reader.mistake('ends a patch that marks no line as changed, as --word-diff writes it');
  }
  return isOversized(section) ? { ...section, hunks: [] } : section;
}

/** As in git, a header stands alone only if it tells of a change itself, such as a new mode. */
function promisesHunks(header: readonly string[]): boolean {
  if (header.length === 0) return false;
  const namesSides = header.some((line) => /^(?:---|\+\+\+) /.test(line));
  return namesSides || header.every((line) => /^(?:diff --git|index) /.test(line));
}

function readHunk(reader: LineReader, section: PatchSection): Hunk {
  const range = HUNK_HEADER.exec(reader.next() ?? '');
  if (range === null) throw reader.mistake('is not a valid hunk header');
  const [oldCount, newCount] = [Number(range[2] ?? 1), Number(range[4] ?? 1)];
  // An empty side names the line before the change.
  let oldLine = Number(range[1]) + (oldCount === 0 ? 1 : 0);
  let newLine = Number(range[3]) + (newCount === 0 ? 1 : 0);
  const [oldEnd, newEnd] = [oldLine + oldCount, newLine + newCount];
  const lines: DiffLine[] = [];
  while (oldLine < oldEnd || newLine < newEnd) {
    const row = reader.next();
    if (row === null) throw reader.mistake('is the last, but its hunk is not finished');
    if (row.startsWith('\\')) continue;
    const kind = KINDS[row.charAt(0)];
    if (kind === undefined) throw reader.mistake('should belong to a hunk, but does not');
    section.characters += row.length + 1;
    if (!isOversized(section)) {
      lines.push({ kind, text: stripByteOrderMark(row.slice(1)), oldLine, newLine });
    }
    if (kind === 'added') section.additions++;
    else oldLine++;
    if (kind === 'removed') section.deletions++;
    else newLine++;
    if (oldLine > oldEnd || newLine > newEnd) throw reader.mistake('overruns its hunk');
  }
  if (reader.peek()?.startsWith('\\')) reader.next();
  return { lines };
}

/** Walks a text without splitting it, which would double the memory that a large patch takes. */
class LineReader {
  private offset = 0;
  private lineNumber = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {}

  peek(): string | null {
    if (this.offset >= this.text.length) return null;
    let end = this.endOfLine();
    while (end > this.offset && this.text[end - 1] === '\r') end--;
    return this.text.slice(this.offset, end);
  }

  next(): string | null {
    const line = this.peek();
    if (line === null) return null;
    this.offset = this.endOfLine() + 1;
    this.lineNumber++;
    return line;
  }

  mistake(problem: string): UsageError {
    return new UsageError(
      `${this.name} cannot be read: line ${this.lineNumber} ${problem}.`,
      'Write it again with "git diff BASE...HEAD > FILE".',
    );
  }

  private endOfLine(): number {
    const end = this.text.indexOf('\n', this.offset);
    return end === -1 ? this.text.length : end;
  }
}
