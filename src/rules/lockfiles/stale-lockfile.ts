import { posix } from 'node:path';
import type { Dependency, Ecosystem } from '../../code/ecosystems/ecosystem.js';
import { ECOSYSTEMS } from '../../code/ecosystems/known-ecosystems.js';
import { linesOf, type Change, type ChangedFile, type DiffLine } from '../../diff/change.js';
import { isLockfile } from '../../diff/file-role.js';
import { readFile } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import { listSome } from '../../support/words.js';
import { isAdded } from '../head-lines.js';
import type { Rule, RuleHit } from '../rule.js';
import { isSample } from '../samples.js';
import { findOwnLockfile, lockfilesAbove } from './find-lockfile.js';

interface Difference {
  /** New, or wanted in another version. */
  added: Dependency[];
  removed: Dependency[];
}

export const staleLockfile: Rule = {
  name: 'stale-lockfile',
  description: 'Dependencies that changed while the lockfile that pins them did not.',
  staysApart: true,
  async check(change, { files }) {
    const manifests = files.flatMap((file) => {
      const name = posix.basename(file.path).toLowerCase();
      const ecosystem = ECOSYSTEMS.find(({ manifest }) => manifest === name);
      const isEdit = file.status === 'modified' || file.status === 'added';
      return ecosystem && isEdit && !isSample(file.path) ? { file, ecosystem } : [];
    });
    if (manifests.length === 0) return [];
    const lockfiles = (await change.headTree.paths()).filter(isLockfile);
    const hits: RuleHit[] = [];
    for (const { file, ecosystem } of manifests) {
      const above = lockfilesAbove(file.path, ecosystem, lockfiles);
      if (above[0] === undefined || above[0].some((path) => isIn(change, path))) continue;
      hits.push(...(await checkManifest(file, ecosystem, above, change)));
    }
    return hits;
  },
};

async function checkManifest(
  file: ChangedFile,
  ecosystem: Ecosystem,
  above: readonly string[][],
  change: Change,
): Promise<RuleHit[]> {
  const { baseTree, headTree } = change;
  const text = (await readFile(headTree, file.path)) ?? '';
  const { added, removed } = compare(await readFile(baseTree, file.oldPath), text, ecosystem);
  if (added.length + removed.length === 0) return [];
  const lockfile = await findOwnLockfile(above, { path: file.path, text }, ecosystem, headTree);
  if (lockfile === null || lockfile.paths.some((path) => isIn(change, path))) return [];
  const isLocked = (each: Dependency): boolean => ecosystem.isLocked(each, lockfile, text);
  const stale = {
    added: added.filter((each) => !isLocked(each)),
    removed: removed.filter((each) => ecosystem.mindsRemoval(each) && isLocked(each)),
  };
  return hit(file, stale, lockfile.paths[0] ?? '', ecosystem.lockfiles[lockfile.name] ?? '');
}

function isIn({ files }: Change, path: string): boolean {
  return files.some((file) => file.path === path);
}

function compare(baseText: string | null, headText: string, ecosystem: Ecosystem): Difference {
  try {
    const before = baseText === null ? [] : ecosystem.dependencies(baseText);
    const after = ecosystem.dependencies(headText);
    const known = new Set(before.map(({ name, wanted }) => `${name} ${wanted}`));
    const kept = new Set(after.map(({ name }) => name));
    return {
      added: after.filter(({ name, wanted }) => !known.has(`${name} ${wanted}`)),
      removed: before.filter(({ name }) => !kept.has(name)),
    };
  } catch {
    // A manifest that cannot be parsed has a worse defect than this one.
    return { added: [], removed: [] };
  }
}

function hit(file: ChangedFile, stale: Difference, lockPath: string, command: string): RuleHit[] {
  const names = unique([...stale.added, ...stale.removed].map(({ name }) => name));
  const changed = linesOf(file).filter(({ kind }) => kind !== 'context');
  const lines = [...changed.filter(isAdded), ...changed];
  const declares = ({ text }: DiffLine): boolean =>
    text
      .match(/[\w@/.-]+/g)
      ?.slice(0, 2)
      .includes(names[0] ?? '') === true;
  const line = lines.find(declares) ?? lines[0];
  if (names.length === 0 || line === undefined) return [];
  return [
    {
      file: file.path,
      lines: [line],
      severity: stale.added.length > 0 ? 'P1' : 'P2',
      title: 'Dependencies changed without the lockfile',
      why: `\`${lockPath}\` does not follow the change to ${listSome(names, 5)}. An install from the lockfile, as in CI, fails or gets the old set. Run \`${command}\` and commit the result.`,
    },
  ];
}
