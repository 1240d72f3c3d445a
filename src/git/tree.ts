import { decodeText, isText } from '../support/decode-text.js';
import { readBlobs } from './blobs.js';
import type { Git } from './git.js';
import { NO_HITS, searchTree, type SearchQuery, type SearchResult } from './search.js';

const LINK_MODE = '120000';

/**
 * The files of one commit. A path is only ever looked up in the commit's own listing, so
 * no link is followed and nothing outside the repository can be named.
 */
export interface Tree {
  paths(): Promise<readonly string[]>;
  /** Decoded text by path. A file that is missing, a link, binary or too large is left out. */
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
  maxCharacters?: number,
): Promise<string | null> {
  return (await tree.read([path], maxCharacters)).get(path) ?? null;
}

/** Blob ids by path. A link has none, so it is known to exist but cannot be read. */
type Listing = Map<string, string | null>;

export class GitTree implements Tree {
  private listing: Promise<Listing> | undefined;
  private readonly texts = new Map<string, string | null>();
  private readonly linkIds = new Map<string, string>();

  constructor(
    private readonly git: Git,
    private readonly revision: string,
  ) {}

  async paths(): Promise<readonly string[]> {
    return [...(await this.blobIds()).keys()];
  }

  async read(paths: readonly string[]): Promise<Map<string, string>> {
    const ids = await this.blobIds();
    const unread = paths.filter((path) => ids.has(path) && !this.texts.has(path));
    const blobs = await readBlobs(
      this.git,
      unread.flatMap((path) => ids.get(path) ?? []),
    );
    for (const path of unread) {
      const bytes = blobs.get(ids.get(path) ?? '');
      this.texts.set(path, bytes && isText(bytes) ? decodeText(bytes) : null);
    }
    return new Map(
      paths.flatMap((path): [string, string][] => {
        const text = this.texts.get(path);
        return typeof text === 'string' ? [[path, text]] : [];
      }),
    );
  }

  async readLinks(paths: readonly string[]): Promise<Map<string, string>> {
    await this.blobIds();
    const links = paths.filter((path) => this.linkIds.has(path));
    const blobs = await readBlobs(
      this.git,
      links.flatMap((path) => this.linkIds.get(path) ?? []),
    );
    return new Map(
      links.map((path) => [
        path,
        decodeText(blobs.get(this.linkIds.get(path) ?? '') ?? Buffer.of()),
      ]),
    );
  }

  search(query: SearchQuery): Promise<SearchResult> {
    return searchTree(this.git, this.revision, query);
  }

  private blobIds(): Promise<Listing> {
    this.listing ??= this.list();
    return this.listing;
  }

  private async list(): Promise<Listing> {
    const output = await this.git.run(['ls-tree', '-r', '-z', '--full-tree', this.revision]);
    const files = [...decodeText(output).matchAll(/(?:^|\0)(\d+) blob (\w+)\t([^\0]+)/g)];
    for (const [, mode, id = '', path = ''] of files)
      if (mode === LINK_MODE) this.linkIds.set(path, id);
    return new Map(
      Array.from(files, ([, mode, id = '', path = '']) => [path, mode === LINK_MODE ? null : id]),
    );
  }
}
