import { hunkAt, type ChangedFile, type Side } from './diff.js';

export interface Anchor {
  path: string;
  /** Null for a comment on the whole file. */
  line: number | null;
  startLine: number | null;
  side: Side;
  startSide: Side;
}

/** GitHub's words for why a comment cannot be placed there, or null if it can. */
export function anchorProblem(files: Map<string, ChangedFile>, anchor: Anchor) {
  const { line, startLine, side, startSide } = anchor;
  const file = files.get(anchor.path);
  if (!file) return 'Pull request review thread path is invalid';
  if (line === null) return null;
  if (file.patch === undefined) return "Pull request review thread diff hunk can't be blank";
  const hunk = hunkAt(file, side, line);
  if (!hunk) return 'Pull request review thread line must be part of the diff';
  if (startLine === null) return null;
  if (startSide === side && startLine >= line) {
    return 'Pull request review thread start line must precede the end line.';
  }
  return hunkAt(file, startSide, startLine) === hunk
    ? null
    : 'Pull request review thread start line must be part of the same hunk as the line.';
}

/** The hunk from its header down to the commented line. */
export function diffHunkAt(files: Map<string, ChangedFile>, { path, side, line }: Anchor) {
  const hunk = line === null ? undefined : hunkAt(files.get(path), side, line);
  if (!hunk) return '';
  const end = hunk.lines.findIndex((each) => each[side] === line);
  return [hunk.header, ...hunk.lines.slice(0, end + 1).map((each) => each.text)].join('\n');
}
