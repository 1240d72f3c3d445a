import { join } from 'node:path';
import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { Git, GitError } from './git.js';

/** An index holds an id for each path. Listing it never reads the object. */
const ANY_OBJECT = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391';
const EXCLUSION = /^:(?:\/?[!^]|\((?:[^)]*,)?exclude[,)])/;

/** Where pathspecs were typed. */
export interface PathspecPlace {
  /** The folder that the listed paths start from. */
  root: string;
  directory: string;
  environment: Environment;
}

export interface PathspecMatches {
  matched: Set<string>;
  /** The pathspecs, other than exclusions, that match no path. */
  unmatched: string[];
}

/**
 * Has git itself match pathspecs against the paths of two sides, which need be in no repository.
 * Each side is a stage of a scratch index, as a file on one may be a folder on the other.
 */
export function matchPathspecs(
  pathspecs: readonly string[],
  sides: readonly [before: readonly string[], after: readonly string[]],
  { root, directory, environment }: PathspecPlace,
): Promise<PathspecMatches> {
  return withScratchFolder(async (scratch) => {
    const git = new Git(directory, withoutRepository(environment));
    const store = join(scratch, 'paths');
    await git.run(['init', '--quiet', '--bare', '--template=', '--object-format=sha1', store]);
    const index = git.with({ GIT_DIR: store, GIT_WORK_TREE: root });
    const entries = sides.flatMap((paths, side) =>
      paths.map((path) => `100644 ${ANY_OBJECT} ${side + 1}\t${path}\0`),
    );
    await index.run(['update-index', '-z', '--index-info'], { input: entries.join('') });
    const listed = await index
      .text(['ls-files', '-z', '--full-name', '--', ...pathspecs])
      .catch(asUsageError);
    const wanted = pathspecs.filter((pathspec) => !EXCLUSION.test(pathspec));
    return { matched: new Set(listed.split('\0')), unmatched: await unmatchedOf(wanted, index) };
  });
}

/** A hook's variables would lead git to the user's own index. */
function withoutRepository(environment: Environment): Environment {
  const isKept = (name: string): boolean => !name.startsWith('GIT_') || name.endsWith('_PATHSPECS');
  return Object.fromEntries(Object.entries(environment).filter(([name]) => isKept(name)));
}

async function unmatchedOf(pathspecs: string[], index: Git): Promise<string[]> {
  if (pathspecs.length === 0) return [];
  try {
    await index.run(['ls-files', '--error-unmatch', '--', ...pathspecs]);
    return [];
  } catch (error) {
    if (!(error instanceof GitError) || error.exitCode !== 1) throw error;
    const named = pathspecs.filter((pathspec) => error.stderr.includes(`pathspec '${pathspec}' `));
    return named.length > 0 ? named : pathspecs;
  }
}

function asUsageError(error: unknown): never {
  if (!(error instanceof GitError)) throw error;
  const cause = error.stderr.replace(/^fatal: /, '').replace(/\.?$/, '.');
  throw new UsageError(
    `Git cannot use the paths after "--": ${cause}`,
    'Name paths inside the repository, as for "git diff".',
  );
}
