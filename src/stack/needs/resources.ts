import { posix } from 'node:path';
import { readImports } from '../../code/imports/read-imports.js';
import { isLockfile } from '../../diff/file-role.js';
import { groupBy } from '../../support/collections.js';
import { foldersAbove } from '../../support/paths.js';
import type { ChangedText, Group, Piece } from '../piece.js';
import { indexBy, together, type Need } from './need.js';

const SCHEMA_NAME =
  /\b(?:table|column|model|add|to|(?:create|drop|add|remove|rename|alter)_?(?:table|column|field|model)|name)\b(?: if(?: not)? exists)?[\s(:="'`[]+(?!column\b|constraint\b)(\w{3,})(?:["']?, *[:"'](\w{3,}))?/gi;
const DROPS = /\bdrop[ _]?(?:table|column)|\bremove_?(?:column|field)|\bDeleteModel/i;
const FILE_NAME = /[\w-]+(?:\.[\w-]+)+/g;
const PACKAGE_ROOT =
  /^(?:__init__\.py|package\.json|go\.mod|Cargo\.toml|pyproject\.toml|pom\.xml)$/;

/** What code needs besides code: tables, libraries, files that it names, and its own package. */
export function resourceNeeds(pieces: Group): Need[] {
  return [
    ...migrationNeeds(pieces),
    ...dependencyNeeds(pieces),
    ...mentionNeeds(pieces),
    ...packageNeeds(pieces),
  ];
}

/** `order_items`, `OrderItem` and `orderItems` are one name. */
function plain(name: string): string {
  return name.toLowerCase().replace(/[_-]|s$/g, '');
}

function migrationNeeds(pieces: Group): Need[] {
  const migrations = pieces.filter(({ role }) => role === 'migration');
  if (migrations.length === 0) return [];
  const sources = pieces.filter(({ role, mechanism }) => role === 'source' && mechanism === null);
  const gainers = indexBy(sources, ({ added }) => Array.from(added.words, plain));
  const losers = indexBy(sources, ({ added, removed }) =>
    [...removed.words].filter((word) => !added.words.has(word)).map(plain),
  );
  const ordered = migrations.flatMap((migration) => {
    const text = migration.added.lines.join('\n');
    const names = [...text.matchAll(SCHEMA_NAME)].flatMap((match) =>
      match.slice(1).filter(Boolean),
    );
    const usersIn = (index: Map<string, Piece[]>): Piece[] =>
      names.flatMap((name) => index.get(plain(name)) ?? []);
    const former = new Set(DROPS.test(text) ? usersIn(losers) : []);
    const isOnlyDrop = former.size > 0 && !/\b(?:create|add)/i.test(text);
    return [
      ...(isOnlyDrop ? [] : usersIn(gainers)).map((from): Need => ({
        from,
        to: migration,
        cause: 'migration',
      })),
      ...[...former].map((to): Need => ({ from: migration, to, cause: 'removal' })),
    ];
  });
  // Migrations run in sequence and share one dump of the schema.
  const sequences = [...groupBy(migrations, ({ packageFolder }) => packageFolder).values()];
  return [...ordered, ...sequences.flatMap(together)];
}

function dependencyNeeds(pieces: Group): Need[] {
  const manifests = pieces.filter(({ role, path }) => role === 'manifest' && !isLockfile(path));
  if (manifests.length === 0) return [];
  const [gained, lost] = (['added', 'removed'] as const).map((side) =>
    indexBy(manifests, (manifest) =>
      (manifest[side].lines.join('\n').match(/[\w@][\w@./-]+/g) ?? []).map(plain),
    ),
  );
  return pieces.flatMap((user) => {
    const listing = (side: ChangedText, index?: Map<string, Piece[]>): Piece[] =>
      librariesIn(side, user.path)
        .flatMap((name) => index?.get(name) ?? [])
        .filter(({ path }) => foldersAbove(user.path).includes(posix.dirname(path)));
    return [
      ...listing(user.added, gained).map((to): Need => ({ from: user, to, cause: 'dependency' })),
      ...listing(user.removed, lost).map((from): Need => ({ from, to: user, cause: 'removal' })),
    ];
  });
}

/** Every start of each specifier, since `a/b/c` may come from the library `a` or `a/b`. */
function librariesIn({ lines }: ChangedText, path: string): string[] {
  const text = lines.join('\n');
  // A changed line of a Go import list does not show the word `import`.
  const specifiers = path.endsWith('.go')
    ? (text.match(/(?<=")[\w.-]+\/[\w./-]+(?="$)/gm) ?? [])
    : readImports(path, text.replace(/^\}/gm, 'import {}')).map(({ specifier }) => specifier);
  return specifiers.flatMap((specifier) =>
    Array.from(specifier.matchAll(/[/.:]|$/g), ({ index }) => plain(specifier.slice(0, index))),
  );
}

/** A workflow that runs a new script, or a page that shows a new image. */
function mentionNeeds(pieces: Group): Need[] {
  const named = (status: string, pathOf: (piece: Piece) => string): Map<string, Piece[]> =>
    indexBy(
      pieces.filter(({ file }) => file.status === status || file.status === 'renamed'),
      (piece) => [posix.basename(pathOf(piece))],
    );
  const arriving = named('added', ({ path }) => path);
  const leaving = named('deleted', ({ file }) => file.oldPath);
  return pieces.flatMap((user) => {
    const mentioned = ({ lines }: ChangedText, index: Map<string, Piece[]>): Piece[] =>
      (index.size === 0 ? [] : lines)
        .flatMap((line) => line.match(FILE_NAME) ?? [])
        .map((name) => index.get(name) ?? [])
        .filter(({ length }) => length === 1)
        .flat()
        .filter(({ role }) => role !== 'test' || user.role === 'test');
    return [
      ...mentioned(user.added, arriving).map((to): Need => ({ from: user, to, cause: 'use' })),
      ...mentioned(user.removed, leaving).map((from): Need => ({
        from,
        to: user,
        cause: 'removal',
      })),
    ];
  });
}

/** The file that makes a folder a package comes first and goes last. */
function packageNeeds(pieces: Group): Need[] {
  const roots = indexBy(
    pieces.filter(({ path }) => PACKAGE_ROOT.test(posix.basename(path))),
    ({ path }) => [posix.dirname(path)],
  );
  return pieces.flatMap((member) =>
    foldersAbove(member.path)
      .flatMap((folder) => roots.get(folder) ?? [])
      .flatMap((root): Need[] => {
        if (root.file.status === 'added') return [{ from: member, to: root, cause: 'standing' }];
        return root.file.status === 'deleted' ? [{ from: root, to: member, cause: 'removal' }] : [];
      }),
  );
}
