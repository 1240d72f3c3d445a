import { posix } from 'node:path';
import type { Tree } from './tree.js';

const MOST_LINKS = 8;

/** Follows links within one commit's listing. The disk is never asked, so nothing leads out. */
export class LinkFollower {
  private constructor(
    private readonly tree: Tree,
    private readonly listed: ReadonlySet<string>,
  ) {}

  static async open(tree: Tree): Promise<LinkFollower> {
    return new LinkFollower(tree, new Set(await tree.paths()));
  }

  /** The listed file that a path leads to, or null. */
  async findFile(path: string): Promise<string | null> {
    const real = await this.follow(path);
    return real !== null && this.listed.has(real) ? real : null;
  }

  /** The files of the folder that a link leads to, named through the link. */
  async filesBelow(link: string): Promise<string[]> {
    const real = await this.follow(link);
    if (real === null || real === link) return [];
    return [...this.listed]
      .filter((path) => path.startsWith(`${real}/`))
      .map((path) => link + path.slice(real.length));
  }

  /** The path with no link in it. Null where it leaves the repository or goes in a circle. */
  private async follow(start: string): Promise<string | null> {
    let path = posix.normalize(start);
    for (let count = 0; count <= MOST_LINKS; count++) {
      if (/^(?:\/|\.\.(?:\/|$))/.test(path)) return null;
      const parts = path.split('/');
      const entry = parts
        .map((_, index) => parts.slice(0, index + 1).join('/'))
        .find((part) => this.listed.has(part));
      const target = entry && (await this.tree.readLinks?.([entry]))?.get(entry);
      if (entry === undefined || target === undefined) return path.replace(/\/$/, '');
      if (target.startsWith('/')) return null;
      path = posix.join(posix.dirname(entry), target, path.slice(entry.length));
    }
    return null;
  }
}
