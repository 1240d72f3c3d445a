import { diffArrays } from 'diff';
import type { DiffLine, Hunk } from './change.js';

const MOST_EDITS = 2000;

type Line = Pick<DiffLine, 'kind' | 'text'>;
/** A line that some patch has shown, or a run of unchanged lines that none has. */
type Stretch = Line | { kind: 'unseen'; length: number };

/**
 * The hunks of patches that follow one another, as one patch from the first's old text to the
 * last's new text. Null where a patch does not fit what the earlier ones left.
 */
export function composeHunks(patches: readonly (readonly Hunk[])[]): Hunk[] | null {
  let file: Stretch[] | null = [{ kind: 'unseen', length: Infinity }];
  for (const hunks of patches) file &&= applyHunks(file, hunks);
  return file && hunksOf(file);
}

function applyHunks(file: readonly Stretch[], hunks: readonly Hunk[]): Stretch[] | null {
  const rest = file.toReversed();
  const result: Stretch[] = [];
  let lineNumber = 1;

  /** The next line of the current text, or up to `most` unseen ones. */
  function take(most: number): Stretch {
    let next = rest.pop();
    for (; next?.kind === 'removed'; next = rest.pop()) result.push(next);
    if (next !== undefined && next.kind !== 'unseen') {
      lineNumber++;
      return next;
    }
    const available = next?.length ?? Infinity;
    const length = Math.min(most, available);
    if (length < available) rest.push({ kind: 'unseen', length: available - length });
    lineNumber += length;
    return { kind: 'unseen', length };
  }

  for (const { lines } of hunks) {
    for (const { kind, text, oldLine } of lines) {
      if (oldLine < lineNumber || !Number.isSafeInteger(oldLine)) return null;
      while (lineNumber < oldLine) result.push(take(oldLine - lineNumber));
      if (kind === 'added') {
        result.push({ kind, text });
        continue;
      }
      const line = take(1);
      // Editors and mail programs change the spaces at a line's end.
      if (line.kind !== 'unseen' && line.text.trimEnd() !== text.trimEnd()) return null;
      if (line.kind !== 'added') result.push({ kind, text });
      else if (kind === 'context') result.push(line);
    }
  }
  return result.concat(rest.reverse());
}

function hunksOf(file: readonly Stretch[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [oldLine, newLine] = [1, 1];
  let seen: Line[] = [];
  for (const stretch of file) {
    if (stretch.kind !== 'unseen') {
      seen.push(stretch);
      continue;
    }
    const lines = withoutUndoneEdits(seen).map(({ kind, text }) => ({
      kind,
      text,
      oldLine: kind === 'added' ? oldLine : oldLine++,
      newLine: kind === 'removed' ? newLine : newLine++,
    }));
    if (lines.some(({ kind }) => kind !== 'context')) hunks.push({ lines });
    seen = [];
    oldLine += stretch.length;
    newLine += stretch.length;
  }
  return hunks;
}

/** A line that one patch removes and a later one puts back has not changed. */
function withoutUndoneEdits(lines: Line[]): Line[] {
  const without = (absent: Line['kind']): string[] =>
    lines.filter(({ kind }) => kind !== absent).map(({ text }) => text);
  const parts = diffArrays(without('added'), without('removed'), { maxEditLength: MOST_EDITS });
  if (parts === undefined) return lines;
  return parts.flatMap(({ added, removed, value }) => {
    const kind = added ? 'added' : removed ? 'removed' : 'context';
    return value.map((text): Line => ({ kind, text }));
  });
}
