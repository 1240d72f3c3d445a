import { languageOf } from '../../code/imports/read-imports.js';
import type { Tree } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import { isSample } from '../samples.js';
import { searchTermsOf, type Suspect } from './suspects.js';

const IMPORT_LINE =
  /\b(?:import|from|require|require_relative|include|(?:require|include)_once|use|mod)\b|^\s*(?:\w+ )?"[^"]+"\s*(?:\/\/.*)?$|^[\s\w,$]+$/;
const VENDORED = /(?:^|\/)(?:vendor|node_modules|third[_-]party|dist)\//;
/** Bounds the time that a change to a very common name takes. */
const MOST_IMPORTERS = 600;

/** The files that may import a suspect, and the moved files, whose own imports may now miss. */
export async function findImporters(
  suspects: readonly Suspect[],
  head: Tree,
  covers: (path: string) => boolean,
): Promise<string[]> {
  const languages = suspects.map(({ file }) => languageOf(file.oldPath) ?? languageOf('asset.js'));
  const { hits } = await head.search({
    terms: unique(suspects.flatMap(searchTermsOf)),
    wholeWords: true,
    within: unique(languages.flatMap((language) => language?.extensions ?? [])).map(
      (extension) => `:(icase)*.${extension}`,
    ),
  });
  const moved = suspects.map(({ file }) => file).filter(({ status }) => status === 'renamed');
  const mayUseMembers = suspects.some(({ names }) => names.length > 0);
  const paths = [
    ...moved,
    ...hits.filter(({ text }) => IMPORT_LINE.test(text)),
    ...(mayUseMembers ? hits.filter(({ text }) => text.includes('.')) : []),
  ].map(({ path }) => path);
  return unique(paths)
    .filter((path) => languageOf(path) && covers(path) && !isSample(path) && !VENDORED.test(path))
    .slice(0, MOST_IMPORTERS);
}
