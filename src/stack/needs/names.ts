import { posix } from 'node:path';
import { languageOf } from '../../code/imports/read-imports.js';
import { isCode } from '../../diff/file-role.js';
import { extensionOf } from '../../support/paths.js';
import type { ChangedText, Group, Piece } from '../piece.js';
import { indexBy, together, type Need } from './need.js';

const COMMENT = /^\s*(?:\/\/|#|\/?\*|--)/;
const DECLARATIONS = [
  /^\s*(?:[a-z]+(?:\(\w+\))? ){0,4}(?:function\*?|class|interface|type|enum|struct|trait|def|fn|fun|module|record|func(?: \([^()]*\))?) +(?:self\.)?([\w$]+)/,
  /^(?:export |\s*pub(?:\(\w+\))? )?(?:const|let|var|static) +([\w$]+)/,
  /^\s*(?:public|protected|internal|static|async) [^=(]*?\b([\w$]+) *[(=]/,
  /^([A-Z][A-Z\d_]+) *[:=]/,
];
const GO_MEMBER = /^\t([A-Z]\w*)(?:$|\s+[^:\s]|\(.*\) )/;
/** In these languages a neighbour's names are out of sight until they are imported. */
const IMPORTS_EVERYTHING = new Set(['javascript', 'python', 'rust']);
/** Two words or more, so that an equal name elsewhere is hardly chance. */
const DISTINCTIVE = /^(?=.{8})(?:.*[a-z\d][A-Z]|.*[a-zA-Z\d]_[a-zA-Z])/;
const MOST_DECLARERS = 3;

function declaredIn({ lines }: ChangedText, path: string): string[] {
  const patterns = path.endsWith('.go') ? [...DECLARATIONS, GO_MEMBER] : DECLARATIONS;
  return lines
    .filter((line) => !COMMENT.test(line))
    .flatMap((line) => patterns.flatMap((pattern) => pattern.exec(line)?.[1] ?? []));
}

/**
 * What imports do not show: names within a package, through an index file, and in languages
 * without a resolver. A declaration that is both removed and added so lands with its changed users.
 */
export function nameNeeds(pieces: Group, imports: readonly Need[]): Need[] {
  const code = pieces.filter(({ path, mechanism }) => isCode(path) && mechanism?.kind !== 'format');
  const imported = new Set(imports.map(({ from, to }) => `${from.path}\0${to.path}`));
  const sees = (user: Piece, declarer: Piece, name: string): boolean =>
    imported.has(`${user.path}\0${declarer.path}`) || seesWithoutImport(user, declarer, name);
  const added = indexBy(code, (piece) => declaredIn(piece.added, piece.path));
  const removed = indexBy(code, (piece) => declaredIn(piece.removed, piece.path));
  const usesOf = (side: 'added' | 'removed', declared: Map<string, Piece[]>): [Piece, Piece][] =>
    code.flatMap((user) =>
      [...user[side].words].flatMap((name) => {
        const declarers = declared.get(name) ?? [];
        if (declarers.length > MOST_DECLARERS || declarers.includes(user)) return [];
        const seen = declarers.filter((declarer) => sees(user, declarer, name));
        return seen.map((declarer): [Piece, Piece] => [user, declarer]);
      }),
    );
  return [
    ...usesOf('added', added).map(([from, to]): Need => ({ from, to, cause: 'use' })),
    ...usesOf('removed', removed).map(([to, from]): Need => ({ from, to, cause: 'removal' })),
    ...movedNames(added, removed),
  ];
}

function seesWithoutImport(user: Piece, declarer: Piece, name: string): boolean {
  if (familyOf(user) !== familyOf(declarer)) return false;
  if (declarer.role === 'test' && user.role !== 'test') return false;
  return DISTINCTIVE.test(name) || sharePackage(user, declarer);
}

/** Half a move would declare the name twice in its package, or not at all. */
function movedNames(added: Map<string, Piece[]>, removed: Map<string, Piece[]>): Need[] {
  return [...removed].flatMap(([name, losers]) => {
    const gainers = added.get(name) ?? [];
    if (Math.max(losers.length, gainers.length) > MOST_DECLARERS) return [];
    return losers
      .filter((loser) => !gainers.includes(loser))
      .flatMap((loser) =>
        together([loser, ...gainers.filter((each) => sharePackage(each, loser))]),
      );
  });
}

function sharePackage(first: Piece, second: Piece): boolean {
  const isNeighbour = posix.dirname(first.path) === posix.dirname(second.path);
  return isNeighbour && !IMPORTS_EVERYTHING.has(familyOf(first));
}

function familyOf({ path }: Piece): string {
  return languageOf(path)?.name ?? extensionOf(path);
}
