import type { Tree } from '../git/tree.js';
import { ConclaveError } from '../support/errors.js';
import { matchGlobs } from '../support/globs.js';

const MARKDOWN = /\.(?:md|markdown|mdx)$/i;
/** What people keep beside their plans. */
const COMPANION = /(?:^|\/)(?:readme|index|agents|claude|gemini|_?(?:plan[-_])?template)\.\w+$/i;

export interface PlanSource {
  path: string;
  /** Somebody asked for this very file, so it is checked even if it is finished. */
  isNamed: boolean;
  read: () => Promise<string>;
}

export function mayBePlan(path: string): boolean {
  return MARKDOWN.test(path) && !COMPANION.test(path);
}

/** The paths of the Markdown files that the globs match, finished plans included. */
export async function findPlans(tree: Tree, globs: readonly string[]): Promise<string[]> {
  const matches = matchGlobs(globs);
  return (await tree.paths()).filter((path) => mayBePlan(path) && matches(path)).sort();
}

/** The files of a tree as sources. The first to be read fetches them all at once. */
export function sourcesIn(
  tree: Tree,
  paths: readonly string[],
  { isNamed = false } = {},
): PlanSource[] {
  let texts: Promise<Map<string, string>> | undefined;
  async function read(path: string): Promise<string> {
    texts ??= tree.read(paths);
    const text = (await texts).get(path);
    if (text !== undefined) return text;
    throw new ConclaveError(
      `${path} is missing, or is a link, binary or larger than 1 MB.`,
      'Save it as plain Markdown.',
    );
  }
  return paths.map((path) => ({ path, isNamed, read: () => read(path) }));
}
