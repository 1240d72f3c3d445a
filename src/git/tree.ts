import { createHash } from 'node:crypto';
import { groupBy, sumOf } from '../support/collections.js';
import { decodeMixed } from '../support/decode-text.js';
import { isNotebook } from '../support/notebook.js';
import { readAttributes, type Attributes } from './attributes.js';
import { readBlobs } from './blobs.js';
import { MAX_FILE_BYTES, textOfFile } from './file-text.js';
import type { Git } from './git.js';
import { GitGrep } from './grep.js';
import { MemoryGrep } from './search-memory.js';
import type { Grep } from './search-matches.js';
import { NO_HITS, searchTree, type SearchQuery, type SearchResult } from './search.js';
import { SHARED_ROOM, TreeCopy, type Room } from './tree-copy.js';

const LINK_MODE = '120000';
const KEPT_RESULT_CHARACTERS = 100_000;
/** For files that are read by the hundred, and mostly parsed. */
const USUAL_FILE_CHARACTERS = 2 ** 20;
/** For a file that somebody has asked for. */
export const LARGE_FILE_CHARACTERS = 16 * 2 ** 20;

/**
 * The files of one commit. A path is only ever looked up in the commit's own listing, so
 * no link is followed and nothing outside the repository can be named.
 */
export interface Tree {
  paths(): Promise<readonly string[]>;
  /**
   * Text by path, as `FileText` describes it. A file that is missing, a link, not text or over
   * the limit, by default 1 MB, is left out.
   */
  read(paths: readonly string[], maxCharacters?: number): Promise<Map<string, string>>;
  /** What each link among the paths points to, as it is written. The link is not followed. */
  readLinks?(paths: readonly string[]): Promise<Map<string, string>>;
  search(query: SearchQuery): Promise<SearchResult>;
}

/** Stands in where there is no repository, as for a diff file. */
export const EMPTY_TREE: Tree = {
  paths: () => Promise.resolve([]),
  read: () => Promise.resolve(new Map()),
  search: () => Promise.resolve(NO_HITS),
};

export async function readFile(
  tree: Tree,
  path: string,
  maxCharacters = LARGE_FILE_CHARACTERS,
): Promise<string | null> {
  return (await tree.read([path], maxCharacters)).get(path) ?? null;
}

type Listing = Map<string, { id: string; isLink: boolean }>;

export class GitTree implements Tree {
  private listing: Promise<Listing> | undefined;
  /** Null for what is not text. */
  private readonly texts = new Map<string, string | null>();
  private readonly selections = new Map<string, Promise<Set<string>>>();
  private readonly searches = new Map<string, Promise<SearchResult>>();
  private readonly copy: TreeCopy;

  constructor(
    private readonly git: Git,
    private readonly revision: string,
    room: Room = SHARED_ROOM,
  ) {
    this.copy = new TreeCopy(git, () => this.files(), room);
  }

  async paths(): Promise<readonly string[]> {
    return [...(await this.entries()).keys()];
  }

  async read(
    paths: readonly string[],
    maxCharacters = USUAL_FILE_CHARACTERS,
  ): Promise<Map<string, string>> {
    const unread = paths.filter((path) => !this.texts.has(path));
    // A notebook's size says little about how much is left of it without outputs.
    const limitOf = (path: string): number => (isNotebook(path) ? MAX_FILE_BYTES : maxCharacters);
    for (const [limit, group] of groupBy(unread, limitOf)) {
      for (const [path, bytes] of await this.bytesOf(group, false, limit)) {
        const read = await textOfFile(path, bytes, () => this.attributes());
        this.texts.set(path, 'text' in read ? read.text : null);
      }
    }
    return new Map(
      paths.flatMap((path): [string, string][] => {
        const text = this.texts.get(path);
        return typeof text === 'string' && text.length <= maxCharacters ? [[path, text]] : [];
      }),
    );
  }

  async readLinks(paths: readonly string[]): Promise<Map<string, string>> {
    const targets = await this.bytesOf(paths, true, USUAL_FILE_CHARACTERS);
    return new Map(targets.map(([path, bytes]) => [path, decodeMixed(bytes)]));
  }

  /** Readers often ask the same. They share one result, unless it is too large to keep. */
  async search(query: SearchQuery): Promise<SearchResult> {
    const key = JSON.stringify(query);
    const search = this.searches.get(key) ?? this.searchAnew(query);
    this.searches.set(key, search);
    let size = Infinity;
    try {
      const { hits, isComplete } = await search;
      size = sumOf(hits, ({ path, text }) => path.length + text.length);
      return { hits: [...hits], isComplete };
    } finally {
      if (size > KEPT_RESULT_CHARACTERS) this.searches.delete(key);
    }
  }

  attributes(): Promise<Attributes> {
    return readAttributes(this);
  }

  private async searchAnew(query: SearchQuery): Promise<SearchResult> {
    const read = (paths: readonly string[]): Promise<Map<string, string>> =>
      this.read(paths, LARGE_FILE_CHARACTERS);
    return searchTree({ grep: await this.grepFor(query), paths: () => this.paths(), read }, query);
  }

  /** Every review makes a few narrow searches. One of the whole tree is a look-up, and more follow. */
  private async grepFor({ within = [] }: SearchQuery): Promise<Grep> {
    const held = await (within.length === 0 ? this.copy.make() : this.copy.use());
    if (held === null) return new GitGrep(this.git, this.revision);
    return new MemoryGrep(held, (pathspecs) => this.select(pathspecs));
  }

  private async files(): Promise<{ path: string; id: string }[]> {
    return [...(await this.entries())].flatMap(([path, { id, isLink }]) =>
      isLink ? [] : { path, id },
    );
  }

  private select(pathspecs: readonly string[]): Promise<Set<string>> {
    const key = pathspecs.join('\0');
    const selection = this.selections.get(key) ?? selectPaths(this.git, this.revision, pathspecs);
    this.selections.set(key, selection);
    return selection;
  }

  private async bytesOf(
    paths: readonly string[],
    areLinks: boolean,
    maxBytes: number,
  ): Promise<[string, Buffer][]> {
    const entries = await this.entries();
    const wanted = paths.flatMap((path) => {
      const entry = entries.get(path);
      return entry?.isLink === areLinks ? { path, id: entry.id } : [];
    });
    const ids = wanted.map(({ id }) => id);
    const blobs = this.copy.read(ids, maxBytes) ?? (await readBlobs(this.git, ids, maxBytes));
    return wanted.flatMap(({ path, id }): [string, Buffer][] => {
      const bytes = blobs.get(id);
      return bytes ? [[path, bytes]] : [];
    });
  }

  private entries(): Promise<Listing> {
    this.listing ??= this.list();
    return this.listing;
  }

  private async list(): Promise<Listing> {
    const output = await this.git.run(['ls-tree', '-r', '-z', '--full-tree', this.revision]);
    const files = decodeMixed(output).matchAll(/(?:^|\0)(\d+) blob (\w+)\t([^\0]+)/g);
    return new Map(
      Array.from(files, ([, mode, id = '', path = '']) => [
        path,
        { id, isLink: mode === LINK_MODE },
      ]),
    );
  }
}

/** `ls-tree` knows no wildcards, but a comparison with the empty tree does. */
async function selectPaths(
  git: Git,
  revision: string,
  pathspecs: readonly string[],
): Promise<Set<string>> {
  const empty = createHash(revision.length === 40 ? 'sha1' : 'sha256')
    .update('tree 0\0')
    .digest('hex');
  const flags = ['-r', '-z', '--name-only', '--no-renames'];
  const output = await git.run(['diff-tree', ...flags, empty, revision, '--', ...pathspecs]);
  return new Set(decodeMixed(output).split('\0'));
}
