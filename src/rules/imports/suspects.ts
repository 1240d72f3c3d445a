import { posix } from 'node:path';
import { languageOf, readExports } from '../../code/imports/read-imports.js';
import { wordsOf } from '../../code/imports/source.js';
import { linesOf, type Change, type ChangedFile } from '../../diff/change.js';
import { unique } from '../../support/collections.js';
import { isSample } from '../samples.js';

/** A file that the change takes away, or from which it takes names. */
export interface Suspect {
  file: ChangedFile;
  /** Empty where the whole file is gone from its path. */
  names: string[];
}

/** Files that are imported by the name of their folder. */
const STANDS_FOR_FOLDER = /^(?:index|__init__|mod)\.|\.go$/;
/** What a line that may export something starts with, or a bare item of a list. */
const DECLARATION =
  /^\s*(?:export\s+(?:(?:declare|async|abstract)\s+)*|(?:module\.)?exports\.)?(?:(?:(?:async )?def|class|func(?:tion)?|const(?: enum)?|let|var|type|interface|enum|namespace)[\s*]+)?([\p{ID_Continue}$]+)/u;
const LIST =
  /^\s*(?:export\s+(?:type\s+)?[{*]|export\s+\w+\s*[{[]|module\.exports|from\s|[\w\s,$]+$)/;
const OUTERMOST = /^(?:\S|\s*(?:export|(?:module\.)?exports)\b|\t[A-Z])/;
/** Files of other kinds that JavaScript imports. */
const ASSET = /\.(?:json|s?css|less|svg|png|jpe?g|gif|webp)$/i;

export async function findSuspects(files: ChangedFile[], change: Change): Promise<Suspect[]> {
  const real = files.filter(({ oldPath }) => !isSample(oldPath));
  const gone = real.filter(
    ({ status, oldPath }) =>
      (status === 'deleted' || status === 'renamed') &&
      (languageOf(oldPath) !== null || ASSET.test(oldPath)),
  );
  const edited = real.filter((file) => file.status === 'modified' && mayLoseExports(file));
  const paths = edited.map(({ path }) => path);
  const [before, after] = await Promise.all(
    [change.baseTree, change.headTree].map(async (tree) =>
      paths.length > 0 ? tree.read(paths) : undefined,
    ),
  );
  const reduced = edited
    .map((file) => ({
      file,
      names: lostNames(file.path, before?.get(file.path), after?.get(file.path)),
    }))
    .filter(({ names }) => names.length > 0);
  return [...gone.map((file) => ({ file, names: [] })), ...reduced];
}

/** Words of which every file that imports the suspect has one. */
export function searchTermsOf({ file: { oldPath }, names }: Suspect): string[] {
  if (names.length > 0 && !names.includes('default')) return names;
  const name = posix.basename(oldPath);
  const folder = posix.basename(posix.dirname(oldPath).replace(/\/src$/, ''));
  const stems = [name.split('.')[0] ?? '', ...(STANDS_FOR_FOLDER.test(name) ? [folder] : [])];
  return [...stems, ...names].filter((term) => term !== 'default' && /\w/.test(term));
}

/** Decided from the diff alone, so that an ordinary edit costs no reading. */
function mayLoseExports(file: ChangedFile): boolean {
  if (file.deletions === 0 || languageOf(file.path)?.readExports === undefined) return false;
  const declared = (kind: 'added' | 'removed'): string[] =>
    linesOf(file)
      .filter((line) => line.kind === kind)
      .flatMap(({ text }) => declaredBy(text));
  const added = new Set(declared('added'));
  return declared('removed').some((name) => !added.has(name));
}

/** With the word `export` where it stands, so that dropping only that word counts too. */
function declaredBy(text: string): string[] {
  const mark = /^\s*export\b/.test(text) ? 'export ' : '';
  if (LIST.test(text)) return [...wordsOf(text)].map((word) => mark + word);
  const name = OUTERMOST.test(text) ? DECLARATION.exec(text)?.[1] : undefined;
  return name === undefined ? [] : [mark + name];
}

function lostNames(path: string, baseText?: string, headText?: string): string[] {
  if (baseText === undefined || headText === undefined) return [];
  const [before, after] = [readExports(path, baseText), readExports(path, headText)];
  if (before === null || after === null) return [];
  const lost = unique(before.names).filter((name) => !after.names.has(name));
  if (languageOf(path)?.name === 'javascript') return lost;
  // Here every word counts as a name, and a search for the local ones would find half the project.
  const outermost = new Set(baseText.split(/\r?\n/).flatMap((line) => declaredBy(line)));
  return lost.filter(
    (name) => outermost.has(name) && (path.endsWith('.py') || /^[A-Z]/.test(name)),
  );
}
