import type { SecretMasker } from '../code/secret-masker.js';
import { linesOf, type Change, type ChangedFile } from '../diff/change.js';
import { showFileHeading, showLine, showPath } from '../diff/show-diff.js';
import { fence } from '../model/fence.js';
import { listSome } from '../support/words.js';
import { readLines } from './file-tools.js';
import { cutLine, filesUnder, fitRows, LONE_LINE_CHARACTERS, tidyPath } from './tool-results.js';

const NAMED_FILES = 20;

/** A masked change, and what masks anything else that is read for it. */
export interface Reviewed {
  change: Change;
  masker: SecretMasker;
}

/** A renamed file answers to both its names. */
export function changedFileAt({ files }: Change, path: string): ChangedFile | undefined {
  return files.find((file) => file.path === path) ?? files.find((file) => file.oldPath === path);
}

export async function readBaseLines(
  change: Change,
  given: string,
  from?: number,
  to?: number,
): Promise<string> {
  const file = changedFileAt(change, tidyPath(given));
  if (file?.status === 'added') return 'The change adds that file, so the base has none.';
  return `Before the change: ${await readLines(change.baseTree, file?.oldPath ?? given, from, to)}`;
}

/** `from` counts the rows of the result, as all lines of a long removal share one number. */
export function readDiff(change: Change, given: string, from = 1): string {
  const place = tidyPath(given);
  const paths = change.files.map(({ path }) => path);
  const named = changedFileAt(change, place);
  const wanted = new Set(named ? [named.path] : filesUnder(paths, place));
  if (wanted.size === 0)
    return `The change does not touch that. It touches ${listSome(paths.map(showPath), NAMED_FILES)}.`;

  const rows = change.files.filter(({ path }) => wanted.has(path)).flatMap(rowsOf);
  const skipped = Math.max(0, Math.floor(from) - 1);
  const shown = fitRows(rows.slice(skipped));
  if (shown.length === 0) return `That diff ends at row ${rows.length}.`;
  const next = skipped + shown.length + 1;
  const cut = next <= rows.length ? `\n[Cut: read on with from: ${next}.]` : '';
  return fence('diff', shown.join('\n')) + cut;
}

function rowsOf(file: ChangedFile): string[] {
  if (linesOf(file).length === 0)
    return [showFileHeading(file), file.kind === 'text' ? 'No line changed.' : `[${file.kind}]`];
  const rows = file.hunks.flatMap(({ lines }, index) => [
    ...(index > 0 ? ['…'] : []),
    ...lines
      .filter(({ isOutput }) => !isOutput)
      .map((line) => cutLine(showLine(line), LONE_LINE_CHARACTERS)),
  ]);
  return [showFileHeading(file), ...rows];
}
