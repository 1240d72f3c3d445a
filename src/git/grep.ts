import { unique } from '../support/collections.js';
import { decodeAs, decodeMixed, encodeAs } from '../support/decode-text.js';
import { LEGACY_ENCODINGS } from '../support/legacy-encodings.js';
import { GitError, type Git } from './git.js';

const MAX_OUTPUT_BYTES = 4 * 2 ** 20;
/** A search for many names only ranks context, and other spellings would slow it down. */
const MOST_TERMS_RESPELLED = 12;
const ROW = /[0-9a-f]+:([^\0]+)\0(\d+)\0([^\n]*)\n|Binary file [0-9a-f]+:([^\0]+?) matches\n/gy;

/** Literal text, never a regular expression: the terms may come from a model. */
export interface SearchQuery {
  /** A line matches if it holds any of them. */
  terms: readonly string[];
  wholeWords?: boolean;
  ignoreCase?: boolean;
  /** Git pathspecs, such as `src/` or `*.go`. All files by default. */
  within?: readonly string[];
}

export interface SearchHit {
  path: string;
  line: number;
  text: string;
}

export interface SearchResult {
  /** In the order of paths, then lines. */
  hits: SearchHit[];
  /** False when there were too many to collect, so that absence proves nothing. */
  isComplete: boolean;
}

/** `files` match too, but git calls them binary and shows none of their lines. */
export async function grepLines(
  git: Git,
  revision: string,
  query: SearchQuery,
): Promise<SearchResult & { files: string[] }> {
  const output = await grep(git, revision, query, '-n');
  const [hits, files]: [SearchHit[], string[]] = [[], []];
  for (const [, path = '', line, text = '', binary] of output.toString('latin1').matchAll(ROW)) {
    if (binary !== undefined) files.push(nameOf(binary));
    else hits.push({ path: nameOf(path), line: Number(line), text: lineOf(text) });
  }
  return { hits, files, isComplete: output.length <= MAX_OUTPUT_BYTES };
}

export async function grepFiles(git: Git, revision: string, query: SearchQuery): Promise<string[]> {
  const rows = decodeMixed(await grep(git, revision, query, '-l')).split('\0');
  return rows.slice(0, -1).map((row) => row.slice(row.indexOf(':') + 1));
}

export function escapePattern(term: string): string {
  return term.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function grep(git: Git, revision: string, query: SearchQuery, form: '-n' | '-l'): Promise<Buffer> {
  const { terms } = query;
  const flags = [
    ...['-z', form, '--full-name', '--no-color', '--no-column', '--no-textconv'],
    ...['--no-recurse-submodules', '-f', '-'],
    ...(query.ignoreCase ? ['-i'] : []),
    ...(query.wholeWords ? ['-w'] : []),
  ];
  const patterns = [
    ...terms.map((term) => patternOf(Buffer.from(term))),
    ...(terms.length <= MOST_TERMS_RESPELLED ? terms.flatMap(otherSpellings) : []),
  ];
  return git
    .run(['grep', '-E', ...flags, revision, '--', ...(query.within ?? [])], {
      // Git tries fixed strings one by one, and an alternation in a single pass: ten times faster.
      input: Buffer.from(unique(patterns).join('|'), 'latin1'),
      stopAfterBytes: MAX_OUTPUT_BYTES,
    })
    .catch((error: unknown) => {
      if (error instanceof GitError && error.exitCode === 1) return Buffer.alloc(0);
      throw error;
    });
}

/** Patterns for the bytes of a term in UTF-16, and in each older encoding that can write it. */
function otherSpellings(term: string): string[] {
  const wide = Buffer.from(term, 'utf16le');
  // A pattern can hold neither NUL nor LF. Without its outer NULs it fits both byte orders of ASCII.
  const spellings = [wide, Buffer.from(wide).swap16()].map((bytes) =>
    patternOf(bytes)
      .replace(/^\0|\0$/g, '')
      .replace(/[\0\n\r]/g, '[^ -\xff]'),
  );
  if (Buffer.byteLength(term) === term.length) return spellings;
  const older = LEGACY_ENCODINGS.flatMap(({ name }) => {
    const bytes = encodeAs(term, name);
    return decodeAs(bytes, name) === term ? patternOf(bytes) : [];
  });
  return [...spellings, ...older];
}

function patternOf(bytes: Buffer): string {
  return escapePattern(bytes.toString('latin1'));
}

function nameOf(bytes: string): string {
  return decodeMixed(Buffer.from(bytes, 'latin1'));
}

function lineOf(bytes: string): string {
  return Buffer.from(bytes, 'latin1')
    .toString('utf8')
    .replace(/^\uFEFF|\r$/g, '');
}
