import {
  createResolver,
  languageOf,
  loadResolver,
  readImports,
} from '../../code/imports/read-imports.js';
import { wordsOf } from '../../code/imports/source.js';
import { sideOf, type Change } from '../../diff/change.js';
import { EMPTY_TREE, type Tree } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import type { Group, Piece } from '../piece.js';
import type { Need } from './need.js';

type Side = 'old' | 'new';

/** For each changed file, the changed files that it imports and the names that it takes from them. */
type ImportGraph = Map<Piece, Map<Piece, Set<string>>>;

/** A file lands no earlier than what it imports, and a removal no earlier than its last user. */
export async function importNeeds(pieces: Group, change: Change): Promise<Need[]> {
  const [before, after] = await Promise.all([
    readGraph(pieces, change.baseTree, 'old'),
    readGraph(pieces, change.headTree, 'new'),
  ]);
  return pieces.flatMap((user) => {
    const uses = [...(after.get(user) ?? [])].map(([to, names]): Need => {
      const isOld = covers(before.get(user)?.get(to), names) && to.file.status === 'modified';
      return { from: user, to, cause: isOld ? 'standing' : 'use' };
    });
    const removals = [...(before.get(user) ?? [])]
      .filter(([used, names]) => takesAway(used, covers(after.get(user)?.get(used), names)))
      .map(([used]): Need => ({ from: used, to: user, cause: 'removal' }));
    return [...uses, ...removals];
  });
}

function covers(all: ReadonlySet<string> | undefined, some: ReadonlySet<string>): boolean {
  return all !== undefined && [...some].every((name) => all.has(name));
}

/** A name can go in too many ways to tell, so any removed line counts once a user lets go of it. */
function takesAway({ file }: Piece, isStillUsed: boolean): boolean {
  if (file.status === 'deleted' || file.status === 'renamed') return true;
  return !isStillUsed && file.deletions > 0;
}

async function readGraph(pieces: Group, tree: Tree, side: Side): Promise<ImportGraph> {
  const absent = side === 'old' ? ['added', 'copied'] : ['deleted'];
  const present = pieces.filter(({ file }) => !absent.includes(file.status));
  const byPath = new Map(
    present.map((each) => [side === 'old' ? each.file.oldPath : each.path, each]),
  );
  const sources = [...byPath].filter(([path]) => languageOf(path) !== null);
  const languages = unique(sources.flatMap(([path]) => languageOf(path) ?? []));
  const [texts, resolve] = await Promise.all([
    tree.read(sources.map(([path]) => path)),
    tree === EMPTY_TREE ? createResolver([...byPath.keys()]) : loadResolver(tree, languages),
  ]);
  const textOf = (path: string, piece: Piece): string => texts.get(path) ?? shownText(piece, side);
  const declares = declarationTest(textOf);
  const graph: ImportGraph = new Map();
  for (const [path, user] of sources) {
    const targets = new Map<Piece, Set<string>>();
    for (const imported of readImports(path, textOf(path, user))) {
      const names = [...imported.names, ...imported.members];
      for (const target of resolve(path, imported)) {
        const used = byPath.get(target);
        if (used === undefined || used === user) continue;
        const taken = target.endsWith('.go') ? names.filter(declares(target, used)) : names;
        if (taken.length === 0 && names.length > 0) continue;
        targets.set(used, new Set([...(targets.get(used) ?? []), ...taken]));
      }
    }
    graph.set(user, targets);
  }
  return graph;
}

/** Go imports a whole folder, of which only the files that have the name matter. */
function declarationTest(
  textOf: (path: string, piece: Piece) => string,
): (path: string, piece: Piece) => (name: string) => boolean {
  const known = new Map<string, Set<string>>();
  return (path, piece) => {
    const words = known.get(path) ?? outermostWords(textOf(path, piece));
    known.set(path, words);
    return (name) => words.has(name);
  };
}

function outermostWords(text: string): Set<string> {
  const starts = text.match(/^(?:func \w+|(?:type|var|const) [\w, ]+|\t\w+(?:, \w+)*)/gm) ?? [];
  return wordsOf(starts.join('\n'));
}

/** All that is known of a file in a diff without a repository, or of one too large to read. */
function shownText({ file }: Piece, side: Side): string {
  return file.hunks.flatMap((hunk) => sideOf(hunk, side).map(({ text }) => text)).join('\n');
}
