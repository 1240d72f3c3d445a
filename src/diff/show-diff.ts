import type { ChangedFile, DiffLine } from './change.js';

/** A path that could pass for more than one line of a prompt is quoted. */
export function showPath(path: string): string {
  return /\p{Cc}/u.test(path) ? JSON.stringify(path) : path;
}

export function showLine({ kind, text, newLine }: DiffLine): string {
  const gutter = kind === 'removed' ? '-' : `${newLine}${kind === 'added' ? '+' : ' '}`;
  return withGutter(gutter, text);
}

/**
 * Git ends a line only at LF. Compilers also end one at a lone CR or a Unicode separator, so what
 * follows one inside a comment is code. Each such part gets a row, under the same number.
 */
export function withGutter(gutter: string, text: string): string {
  return gutter + text.replace(/[\r\u2028\u2029]/g, `\n${gutter}`);
}

export function showFileHeading(file: ChangedFile): string {
  const remarks = [
    file.oldPath === file.path ? file.status : `${file.status} from ${showPath(file.oldPath)}`,
    file.kind === 'symlink' && 'a symbolic link, whose line is its target',
    file.modeChange && `mode ${file.modeChange.from} to ${file.modeChange.to}`,
  ];
  return `## ${showPath(file.path)} (${remarks.filter(Boolean).join('; ')})`;
}

export function showFileDiff(file: ChangedFile): string {
  const hunks = file.hunks.map((hunk) => hunk.lines.map(showLine).join('\n'));
  return `${showFileHeading(file)}\n${hunks.join('\n…\n')}`;
}
