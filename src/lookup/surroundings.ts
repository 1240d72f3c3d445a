import type { Change, ChangedFile, DiffLine } from '../diff/change.js';
import { showFileHeading, showLine, showPath } from '../diff/show-diff.js';
import type { Location } from '../findings/finding.js';
import { readFile } from '../git/tree.js';
import { splitLines } from '../support/decode-text.js';
import { shorten } from '../support/words.js';

const MARGIN = 40;
const LONGEST_LINE = 400;
const LONGEST_CHANGED_LINE = 2000;

/** The file around some lines as it stands now, with the change's own lines marked in it. */
export async function showSurroundings(
  change: Change,
  location: Location,
  margin = MARGIN,
): Promise<string> {
  const file = change.files.find(({ path }) => path === location.file);
  const [first, last] = newSideRange(location, file);
  const isNear = (line: number): boolean => line >= first - margin && line <= last + margin;
  const changed = (file?.hunks ?? []).flatMap(({ lines }) =>
    lines.filter((line) =>
      // All lines of a long removal share one new number, so the old numbers must bound them.
      line.kind === 'removed' && location.side === 'old'
        ? line.oldLine >= location.line - margin && line.oldLine <= location.endLine + margin
        : isNear(line.newLine),
    ),
  );
  const shown = new Set(
    changed.filter(({ kind }) => kind !== 'removed').map((line) => line.newLine),
  );
  const unchanged = splitLines((await readFile(change.headTree, location.file)) ?? '')
    .map((text, index) => ({ kind: 'context' as const, text, oldLine: 0, newLine: index + 1 }))
    .filter(({ newLine }) => isNear(newLine) && !shown.has(newLine));
  const isClaimed = (line: DiffLine): boolean => line.newLine >= first && line.newLine <= last;
  const rows = [...changed.filter((line) => !line.isOutput), ...unchanged]
    .sort((one, other) => one.newLine - other.newLine)
    .map((line) =>
      shorten(
        showLine(line),
        isClaimed(line) && location.side === 'new' ? Infinity : longestOf(line),
      ),
    );
  const heading = file ? showFileHeading(file) : `## ${showPath(location.file)} (not changed)`;
  return [heading, ...rows].join('\n');
}

/** A guard that the change writes at the end of a long line may decide the claim. */
function longestOf({ kind }: DiffLine): number {
  return kind === 'context' ? LONGEST_LINE : LONGEST_CHANGED_LINE;
}

function newSideRange({ side, line, endLine }: Location, file?: ChangedFile): [number, number] {
  if (side === 'new') return [line, endLine];
  const lines = file?.hunks.flatMap((hunk) => hunk.lines) ?? [];
  const place = lines.find(({ oldLine }) => oldLine === line)?.newLine ?? line;
  return [place, place];
}
