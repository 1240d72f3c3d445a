import { groupBy } from '../support/collections.js';
import type { Need } from './needs/need.js';
import type { Group, Piece } from './piece.js';

/** Each file's position among the groups. */
export function positionsIn(groups: readonly Group[]): Map<Piece, number> {
  return new Map(groups.flatMap((group, index) => group.map((piece) => [piece, index] as const)));
}

/** For each group, the positions of the other groups that it needs, lowest first. */
export function needsBetween(groups: readonly Group[], needs: readonly Need[]): number[][] {
  const positions = positionsIn(groups);
  const needed = groups.map(() => new Set<number>());
  for (const { from, to } of needs) {
    const [user = -1, used = -1] = [positions.get(from), positions.get(to)];
    if (user !== used && used !== -1) needed[user]?.add(used);
  }
  return needed.map((each) => [...each].sort((first, second) => first - second));
}

/** Joins groups that need each other. The order stays, except that each precedes its users. */
export function inOrder(groups: readonly Group[], needs: readonly Need[]): Group[] {
  return stronglyConnected(needsBetween(groups, needs)).map((members) =>
    members.flatMap((index) => groups[index] ?? []),
  );
}

/** The smallest sets of files that can land apart, in an order that works. */
export function unitsOf(pieces: Group, needs: readonly Need[]): Group[] {
  const singles = pieces.map((piece) => [piece]);
  return inOrder(singles, needs);
}

/** Joins the groups that any of the links reaches across. */
export function joinLinked(groups: readonly Group[], links: readonly Group[]): Group[] {
  const positions = positionsIn(groups);
  const parents = groups.map((_, index) => index);
  const rootOf = (start: number): number => {
    let root = start;
    while (parents[root] !== root) root = parents[root] = parents[parents[root] ?? 0] ?? 0;
    return root;
  };
  for (const link of links) {
    const [first = 0, ...rest] = link.flatMap((piece) => positions.get(piece) ?? []);
    for (const other of rest) parents[rootOf(other)] = rootOf(first);
  }
  return [...groupBy(groups.flat(), (piece) => rootOf(positions.get(piece) ?? 0)).values()];
}

/** Tarjan's algorithm, without recursion, since a chain of imports can be thousands long. */
function stronglyConnected(edges: readonly (readonly number[])[]): number[][] {
  const nodes = edges.map((targets, index) => ({
    index,
    targets,
    next: 0,
    depth: -1,
    low: 0,
    isDone: false,
  }));
  type Node = (typeof nodes)[number];
  const components: number[][] = [];
  const open: Node[] = [];
  for (const start of nodes) {
    const trail = start.isDone ? [] : [start];
    for (let node = trail.at(-1); node !== undefined; node = trail.at(-1)) {
      if (node.depth === -1) node.depth = node.low = open.push(node) - 1;
      const target = nodes[node.targets[node.next] ?? -1];
      if (target?.depth === -1) {
        trail.push(target);
      } else if (target !== undefined) {
        if (!target.isDone) node.low = Math.min(node.low, target.low);
        node.next++;
      } else if (trail.pop()?.low === node.depth) {
        const members = open.splice(node.depth);
        for (const member of members) member.isDone = true;
        components.push(members.map(({ index }) => index));
      }
    }
  }
  return components;
}
