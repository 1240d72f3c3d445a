import { sideOf, type Change, type ChangedFile } from '../../diff/change.js';
import type { Location } from '../../findings/finding.js';
import { readFile } from '../../git/tree.js';
import { splitLines } from '../../support/decode-text.js';
import { locateQuote, type NumberedLine, type QuoteMatch } from './locate-quote.js';

/** Quotes, a line number, or the rest of the heading under which the file was shown. */
const DECORATION =
  /^[#\s`"']+|[`"']?(?::\d[\d:-]{0,20}|#L\d[\dL-]{0,20}| \([^()]{1,300}\))?[`"']?$/g;

export interface Place extends QuoteMatch {
  side: 'new' | 'old';
  isChanged: boolean;
  /** The line that a model would have hinted at: removed lines carry no number in the prompt. */
  near: number;
}

/** A file that a model has named. */
export interface OpenFile {
  path: string;
  changed: ChangedFile | undefined;
  /** Null if the head has no such file, or it cannot be read. */
  text: string | null;
  /** The new side: the whole file, or the hunks where only a diff is at hand. */
  lines: NumberedLine[];
}

export async function openFile(name: string, change: Change): Promise<OpenFile> {
  const path = await resolvePath(name, change);
  return fileAs(path, await readFile(change.headTree, path), change.files);
}

/** The file as one diff shows it. */
export function fileAs(path: string, text: string | null, diff: readonly ChangedFile[]): OpenFile {
  const changed = findChangedFile(path, diff);
  const shown = (changed?.hunks ?? []).flatMap((hunk) => sideOf(hunk, 'new'));
  return { path, changed, text, lines: wholeFile(text, shown) };
}

export function locationOf(file: string, { side, lines }: Place): Location {
  return { file, line: lines[0].number, endLine: lines[0].number + lines.length - 1, side };
}

/** The file that a model means, however it spelt the path. An invented one stays as it is. */
async function resolvePath(written: string, { files, headTree }: Change): Promise<string> {
  const exact = findChangedFile(written, files)?.path;
  if (exact !== undefined) return exact;
  const paths = await headTree.paths();
  if (paths.includes(written)) return written;
  const name = written.replace(DECORATION, '').replaceAll('\\', '/').replace(/^\.\//, '');
  if (paths.includes(name)) return name;
  const isMeant = ({ path }: ChangedFile): boolean =>
    path.endsWith(`/${name}`) || (/^(?:\w:)?\//.test(name) && name.endsWith(`/${path}`));
  const [only, another] = files.filter(isMeant);
  return findChangedFile(name, files)?.path ?? (only && !another ? only.path : name);
}

function findChangedFile(name: string, files: readonly ChangedFile[]): ChangedFile | undefined {
  const bare = name.replace(/^(?:\.|a|b)?\//, '');
  return (
    files.find((file) => file.path === name) ??
    files.find((file) => file.path === bare) ??
    files.find((file) => file.status === 'renamed' && file.oldPath === name)
  );
}

export function findPlaces(quote: string, { changed, lines }: OpenFile): Place[] {
  const hunks = changed?.hunks ?? [];
  const newSide = hunks.flatMap((hunk) => sideOf(hunk, 'new'));
  const oldSide = hunks.flatMap((hunk) => sideOf(hunk, 'old'));
  const added = new Set(newSide.filter(({ kind }) => kind === 'added').map(({ number }) => number));
  const removed = new Map(
    oldSide.filter(({ kind }) => kind === 'removed').map((line) => [line.number, line.newLine]),
  );
  const inNew = locateQuote(quote, lines).map((match): Place => {
    const isChanged = match.lines.some(({ number }) => added.has(number));
    return { ...match, side: 'new', isChanged, near: match.lines[0].number };
  });
  // Code that was only moved or edited is found on the new side, where the author can act on it.
  if (inNew.some(({ isChanged }) => isChanged)) return inNew;
  const inOld = locateQuote(quote, oldSide).flatMap((match): Place[] => {
    const near = match.lines.map(({ number }) => removed.get(number)).find(Boolean);
    return near === undefined ? [] : [{ ...match, side: 'old', isChanged: true, near }];
  });
  return [...inNew, ...inOld];
}

/** The hunks' own text wins, because that is what the model saw, masks included. */
function wholeFile(text: string | null, shown: NumberedLine[]): NumberedLine[] {
  if (text === null) return shown;
  const lines = splitLines(text).map((line, index) => ({ number: index + 1, text: line }));
  for (const line of shown) lines[line.number - 1] = line;
  return lines;
}

export function choosePlace(places: Place[], hint: number): Place | undefined {
  const distance = ({ near, lines }: Place): number =>
    Math.max(0, near - hint, hint - (near + lines.length - 1));
  return places.sort(
    (first, second) =>
      (hint > 0 ? distance(first) - distance(second) : 0) ||
      Number(second.isChanged) - Number(first.isChanged) ||
      Number(second.isWhole) - Number(first.isWhole),
  )[0];
}
