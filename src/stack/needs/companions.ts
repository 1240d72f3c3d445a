import { posix } from 'node:path';
import { ECOSYSTEMS } from '../../code/ecosystems/known-ecosystems.js';
import { isLockfile, stemOf } from '../../diff/file-role.js';
import { groupBy, unique } from '../../support/collections.js';
import { foldersAbove } from '../../support/paths.js';
import type { Affinity } from '../affinity.js';
import { pathsOf, type Group, type Piece } from '../piece.js';
import { indexBy, together, type Need } from './need.js';

const MOST_NAMESAKES = 50;
const FORMATTER_SETTINGS =
  /(?:^|\/)(?:\.prettierrc[^/]*|prettier\.config\.\w+|\.?rustfmt\.toml|\.clang-format|\.editorconfig|\.?dprint\.json|\.scalafmt\.conf|pint\.json)$/;
const DJANGO = {
  migration: /^(.*?)migrations\/\d+_\w+\.py$/,
  model: /^(.*?)\bmodels(?:\.py|\/.+\.py)$/,
};

/** Files that share a layer whatever else holds. */
export function companionNeeds(pieces: Group, needs: readonly Need[], affinity: Affinity): Need[] {
  const submodules = pieces.filter(
    ({ file }) => file.kind === 'submodule' && file.status !== 'modified',
  );
  return [
    ...withTheirCode(pieces, needs, affinity),
    ...lockfilesWithManifests(pieces),
    ...rivalsForPaths(pieces),
    ...modelsWithMigrations(pieces),
    formattingWithSettings(pieces),
    [...pieces.filter(({ path }) => path === '.gitmodules'), ...submodules],
  ].flatMap(together);
}

/** A test goes with its namesake or what it uses, and generated code with its namesake. */
function withTheirCode(pieces: Group, needs: readonly Need[], affinity: Affinity): Group[] {
  const nameOf = ({ path }: Piece): string => stemOf(path).replace(/_pb2\w*$|[_-]/g, '');
  const isSubject = ({ role }: Piece): boolean => role === 'source' || role === 'migration';
  const namesakes = groupBy(
    pieces.filter((each) => isSubject(each) && !each.isIgnored),
    nameOf,
  );
  const needsOf = groupBy(needs, ({ from }) => from);
  const usedBy = (user: Piece): Piece[] => unique((needsOf.get(user) ?? []).map(({ to }) => to));
  const followers = pieces.filter(
    (piece) => piece.role === 'test' || (piece.isIgnored && piece.mechanism === null),
  );
  return followers.map((follower) => {
    const used = follower.role === 'test' ? usedBy(follower).filter(isSubject) : [];
    const alike = namesakes.get(nameOf(follower)) ?? [];
    const named = alike.length > MOST_NAMESAKES ? [] : alike;
    // Tied to something that its other imports build on, a test would pull them all into one layer.
    const beneath = new Set(used.flatMap(usedBy));
    const choices = [
      used.filter((piece) => alike.includes(piece)),
      named,
      used.filter((piece) => !beneath.has(piece)),
      used,
    ].find(({ length }) => length > 0);
    const closeness = (piece: Piece): number => affinity.between(follower, piece);
    const ranked = (choices ?? []).toSorted(
      (first, second) => closeness(second) - closeness(first),
    );
    return [follower, ...ranked.slice(0, 1)];
  });
}

/** A workspace has one lockfile for all the manifests below it. */
function lockfilesWithManifests(pieces: Group): Group[] {
  const nameOf = ({ path }: Piece): string => posix.basename(path).toLowerCase();
  const lockfiles = groupBy(
    pieces.filter(({ path }) => isLockfile(path)),
    ({ path }) => posix.dirname(path),
  );
  const manifests = pieces.filter(({ role, path }) => role === 'manifest' && !isLockfile(path));
  const locks = (lockfile: Piece, manifest: Piece): boolean => {
    const known = ECOSYSTEMS.filter((ecosystem) => nameOf(lockfile) in ecosystem.lockfiles);
    const isForeign = ECOSYSTEMS.some((ecosystem) => ecosystem.manifest === nameOf(manifest));
    if (known.some((ecosystem) => ecosystem.manifest === nameOf(manifest))) return true;
    const isBeside = posix.dirname(lockfile.path) === posix.dirname(manifest.path);
    return isBeside && (known.length === 0 || !isForeign);
  };
  return manifests.map((manifest) => {
    const nearest = foldersAbove(manifest.path)
      .map((folder) => (lockfiles.get(folder) ?? []).filter((each) => locks(each, manifest)))
      .find(({ length }) => length > 0);
    return [manifest, ...(nearest ?? [])];
  });
}

/** Django writes an application's migrations from its models, and checks that the two agree. */
function modelsWithMigrations(pieces: Group): Group[] {
  const byApplication = (pattern: RegExp): Map<string, Piece[]> =>
    indexBy(pieces, ({ path }) => pattern.exec(path)?.slice(1) ?? []);
  const models = byApplication(DJANGO.model);
  return [...byApplication(DJANGO.migration)].map(([application, migrations]) => [
    ...migrations,
    ...(models.get(application) ?? []),
  ]);
}

/** Either without the other fails the formatter's check. */
function formattingWithSettings(pieces: Group): Group {
  const settings = pieces.filter(({ path }) => FORMATTER_SETTINGS.test(path));
  const formatted = pieces.filter(({ mechanism }) => mechanism?.kind === 'format');
  return settings.length > 0 && formatted.length > 0 ? [...settings, ...formatted] : [];
}

/** No tree has a file and a folder of one name, and many disks not even in two letter cases. */
function rivalsForPaths(pieces: Group): Group[] {
  const byPath = indexBy(pieces, ({ file }) => pathsOf(file).map((path) => path.toLowerCase()));
  return [...byPath].map(([path, holders]) => [
    ...holders,
    ...foldersAbove(path).flatMap((folder) => byPath.get(folder) ?? []),
  ]);
}
