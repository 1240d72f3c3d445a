import ignore, { type Ignore } from 'ignore';
import { splitLines } from '../support/decode-text.js';
import type { PathMatcher } from '../support/globs.js';
import type { Tree } from './tree.js';

const NAME = '.gitignore';

/**
 * A pull request writes these files, and each wildcard multiplies the time that a match can take.
 * So a pattern costs ten times as much for each one, and a file has only so much to spend.
 */
const LIMITS = { files: 500, filesAbove: 8, cost: 10_000, pattern: 200, path: 300 };

/** What the `.gitignore` files of a commit ignore. The path of a folder ends in a slash. */
export async function readIgnoredPaths(tree: Tree): Promise<PathMatcher> {
  const paths = (await tree.paths())
    .filter((path) => `/${path}`.endsWith(`/${NAME}`))
    .sort((first, second) => first.length - second.length)
    .slice(0, LIMITS.files);
  const texts = await tree.read(paths);
  const lists = paths.map((path) => ({
    folder: path.slice(0, -NAME.length),
    patterns: compile(texts.get(path) ?? ''),
  }));
  return (path) => {
    if (path.length > LIMITS.path) return false;
    // The nearest file that has an opinion decides.
    const verdict = lists
      .filter(({ folder }) => path.startsWith(folder))
      .slice(0, LIMITS.filesAbove)
      .map(({ folder, patterns }) => ({ patterns, within: path.slice(folder.length) }))
      .filter(({ within }) => ignore.isPathValid(within))
      .map(({ patterns, within }) => patterns.test(within))
      .findLast(({ ignored, unignored }) => ignored || unignored);
    return verdict?.ignored ?? false;
  };
}

function compile(text: string): Ignore {
  const patterns = ignore({ ignorecase: false });
  let left = LIMITS.cost;
  for (const line of splitLines(text)) {
    if (line.length > LIMITS.pattern || /^(?:#|\s*$)/.test(line) || costOf(line) > left) continue;
    left -= costOf(line);
    patterns.add(line);
  }
  return patterns;
}

/** Any depth before a pattern, or everything below it, is what most patterns mean anyway. */
function costOf(pattern: string): number {
  const wildcards = pattern.replace(/^!?\*\*\/|\/\*\*$/g, '').match(/\*{1,2}/g)?.length ?? 0;
  return wildcards > 3 ? Infinity : 10 ** wildcards;
}
