import type { ChangedFile } from '../../diff/change.js';
import { readChangedFiles } from '../../diff/read-change.js';
import type { Finding } from '../../findings/finding.js';
import type { Git } from '../../git/git.js';
import { namesOf, namesPath } from '../../review/history/mentions.js';
import { unique } from '../../support/collections.js';
import { decodeText } from '../../support/decode-text.js';

const MOST_FINDINGS = 30;
const MOST_NAMES = 8;
const MOST_FILES = 200;

/**
 * What has changed between two commits of the base in the files that the findings name, or on lines
 * with their names. A busy base changes far too much to read it all.
 */
export async function readBaseChanges(
  git: Git,
  [from, to]: readonly [string, string],
  findings: readonly Finding[],
): Promise<ChangedFile[]> {
  if (from === to || findings.length === 0) return [];
  const list = async (...filter: string[]): Promise<string[]> => {
    const flags = ['-r', '-z', '--name-only', '--no-renames', '--no-textconv', ...filter];
    const listing = await git.run(['diff-tree', ...flags, from, to]);
    return decodeText(listing).split('\0').filter(Boolean);
  };
  const listWith = (names: readonly string[]): Promise<string[]> =>
    list(`-G(^|[^A-Za-z0-9_])(${names.join('|')})([^A-Za-z0-9_]|$)`);
  const some = findings.slice(0, MOST_FINDINGS);
  const paths = (await list()).filter((path) => some.some((each) => namesPath(each, path)));
  const names = unique(some.flatMap((each) => namesOf(each).slice(0, MOST_NAMES)));
  const mentioning = names.length === 0 ? [] : await listWith(names);
  const wanted = unique([...paths, ...mentioning]).slice(0, MOST_FILES);
  return wanted.length === 0 ? [] : readChangedFiles(git, from, to, wanted);
}
