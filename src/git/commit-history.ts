import { unique } from '../support/collections.js';
import { decodeMixed, decodeText } from '../support/decode-text.js';
import { parseObjects } from './blobs.js';
import type { Git } from './git.js';

/** The paths that each commit touches, by commit id. A rename has both, and a merge has none. */
export type CommitFiles = ReadonlyMap<string, readonly string[]>;

export interface CommitObject {
  tree: string;
  parents: string[];
  /** As `Name <address>`. */
  author: string;
  /** When it was committed, as seconds and a zone. */
  date: string;
  message: string;
}

/** By id. A commit that the repository lacks is left out. */
export async function readCommitObjects(
  git: Git,
  ids: readonly string[],
): Promise<Map<string, CommitObject>> {
  if (ids.length === 0) return new Map();
  const output = await git.run(['cat-file', '--batch'], { input: `${unique(ids).join('\n')}\n` });
  const commits = parseObjects(output).filter(({ type }) => type === 'commit');
  return new Map(commits.map(({ id, bytes }) => [id, parseCommit(decodeText(bytes))]));
}

/** Null where a commit or its parent is missing, as after a shallow fetch. */
export async function readCommitFiles(
  git: Git,
  commits: readonly { sha: string }[],
): Promise<CommitFiles | null> {
  const ids = unique(commits.map(({ sha }) => sha));
  const objects = await readCommitObjects(git, ids);
  if (objects.size < ids.length) return null;
  const plain = [...objects].filter(([, { parents }]) => parents.length === 1);
  const parentIds = unique(plain.flatMap(([, { parents }]) => parents));
  if ((await readCommitObjects(git, parentIds)).size < parentIds.length) return null;
  // The parent is named, because git takes a commit at the edge of a shallow fetch for a root.
  const input = plain.map(([id, { parents }]) => `${id} ${parents.join('')}\n`).join('');
  const flags = ['--stdin', '-r', '-z', '--raw', '--no-renames', '--ignore-submodules=none'];
  return parseListings(decodeMixed(await git.run(['diff-tree', ...flags], { input })));
}

function parseCommit(text: string): CommitObject {
  const headerEnd = text.indexOf('\n\n');
  const header = headerEnd === -1 ? text : text.slice(0, headerEnd);
  return {
    tree: /^tree (\w+)/.exec(header)?.[1] ?? '',
    parents: Array.from(header.matchAll(/\nparent (\w+)/g), ([, id = '']) => id),
    author: /\nauthor ([^\n>]*>)/.exec(header)?.[1] ?? '',
    date: /\ncommitter [^\n]*> (\d+ [+-]\d{4})/.exec(header)?.[1] ?? '0 +0000',
    message: text.slice(header.length + 2),
  };
}

function parseListings(listing: string): CommitFiles {
  const fields = listing.split('\0').slice(0, -1).reverse();
  const files = new Map<string, string[]>();
  let paths: string[] = [];
  for (let field = fields.pop(); field !== undefined; field = fields.pop()) {
    if (field.startsWith(':')) paths.push(fields.pop() ?? '');
    else files.set(field, (paths = []));
  }
  return files;
}
