import { decodeText } from '../support/decode-text.js';
import { GitError, type Git } from './git.js';

const MAX_OUTPUT_BYTES = 4 * 2 ** 20;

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

export const NO_HITS: SearchResult = { hits: [], isComplete: true };

export async function searchTree(
  git: Git,
  revision: string,
  query: SearchQuery,
): Promise<SearchResult> {
  const terms = query.terms.filter((term) => term.trim() !== '' && !/[\n\0]/.test(term));
  if (terms.length === 0) return NO_HITS;
  const flags = [
    ...['-z', '-n', '-I', '--full-name', '--no-color', '--no-column', '--no-textconv'],
    ...['--no-recurse-submodules', '-f', '-'],
    ...(query.ignoreCase ? ['-i'] : []),
    ...(query.wholeWords ? ['-w'] : []),
  ];
  const output = await git
    .run(['grep', '-E', ...flags, revision, '--', ...(query.within ?? [])], {
      // Git tries fixed strings one by one, and an alternation in a single pass: ten times faster.
      input: terms.map((term) => term.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'),
      stopAfterBytes: MAX_OUTPUT_BYTES,
    })
    .catch((error: unknown) => {
      if (error instanceof GitError && error.exitCode === 1) return Buffer.alloc(0);
      throw error;
    });
  const rows = decodeText(output).matchAll(/[0-9a-f]+:([^\0]+)\0(\d+)\0([^\n]*)\n/gy);
  const hits = Array.from(rows, ([, path = '', line, text = '']) => ({
    path,
    line: Number(line),
    text: text.replace(/^\uFEFF|\r$/g, ''),
  }));
  return { hits, isComplete: output.length <= MAX_OUTPUT_BYTES };
}
