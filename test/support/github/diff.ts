// The fake reads diffs by itself, so that it cannot share a mistake with the code it tests.

export type Side = 'LEFT' | 'RIGHT';

/** A line of a hunk, with its number on each side that has it. */
export interface DiffLine {
  text: string;
  LEFT?: number;
  RIGHT?: number;
}

export interface Hunk {
  header: string;
  lines: DiffLine[];
}

export interface ChangedFile {
  path: string;
  previousPath?: string;
  status: string;
  hunks: Hunk[];
  /** Left out for binary and large files, and when no line changed. */
  patch?: string;
}

// GitHub does not publish its threshold; a file of 374 KB is known to be past it.
const LARGEST_PATCH = { bytes: 300_000, lines: 20_000 };

const STATUSES: Record<string, string> = { A: 'added', D: 'removed', R: 'renamed', T: 'changed' };

/** Reads the output of `git diff-tree -z --raw --patch`. */
export function parseDiff(output: string) {
  const files = new Map<string, ChangedFile>();
  if (output === '') return files;
  const boundary = output.indexOf('\0\0');
  const fields = output.slice(0, boundary).split('\0');
  const sections = output.slice(boundary + 2, -1).split('\ndiff --git ');
  while (fields.length > 0) {
    const letter = fields.shift()!.split(' ')[4]![0]!;
    const previousPath = letter === 'R' ? fields.shift() : undefined;
    const path = fields.shift()!;
    // Git prints a change of type as a deletion and an addition.
    const patch = sections
      .splice(0, letter === 'T' ? 2 : 1)
      .map(patchIn)
      .join('\n');
    const status = STATUSES[letter] ?? 'modified';
    files.set(path, { path, previousPath, status, hunks: hunksIn(patch), patch: shown(patch) });
  }
  return files;
}

function patchIn(section: string) {
  const start = section.indexOf('\n@@ ');
  return start === -1 ? '' : section.slice(start + 1);
}

function shown(patch: string) {
  const isLarge =
    Buffer.byteLength(patch) > LARGEST_PATCH.bytes ||
    patch.split('\n').length > LARGEST_PATCH.lines;
  return patch === '' || isLarge ? undefined : patch;
}

function hunksIn(patch: string) {
  const hunks: Hunk[] = [];
  let [left, right] = [0, 0];
  for (const text of patch.split('\n')) {
    const header = /^@@ -(\d+)\S* \+(\d+)/.exec(text);
    if (header) {
      [left, right] = [Number(header[1]), Number(header[2])];
      hunks.push({ header: text, lines: [] });
    } else if (/^[-+ ]/.test(text)) {
      const LEFT = text[0] === '+' ? undefined : left++;
      const RIGHT = text[0] === '-' ? undefined : right++;
      hunks.at(-1)!.lines.push({ text, LEFT, RIGHT });
    }
  }
  return hunks;
}

export function hunkAt(file: ChangedFile | undefined, side: Side, line: number) {
  return file?.hunks.find((hunk) => hunk.lines.some((each) => each[side] === line));
}

/** The number that a line has after a change, or null if the change touched it. */
export function followLine(file: ChangedFile | undefined, line: number) {
  let shift = 0;
  for (const { LEFT, RIGHT } of file?.hunks.flatMap((hunk) => hunk.lines) ?? []) {
    if (LEFT === line) return RIGHT ?? null;
    if (LEFT !== undefined && LEFT > line) break;
    if (LEFT !== undefined && RIGHT !== undefined) shift = RIGHT - LEFT;
  }
  return line + shift;
}
