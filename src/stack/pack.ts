import { inOrder, needsBetween } from './order.js';
import { kindOf, leadersOf, weightOf, type Group, type Kind, type Piece } from './piece.js';
import { MOST_LAYERS } from './sound-layers.js';
import type { Survey } from './survey.js';

/** A need counts for more than any likeness of words, and a place for less. */
const PULL = { need: 1, subsystem: 0.02 };
/** These layers are worth most when they hold nothing else, which would hide in a mechanical one. */
const RELUCTANCE: Partial<Record<Kind, number>> = {
  mechanical: 2,
  migration: 0.2,
  dependencies: 0.1,
};
/** Tests are seldom of settings or libraries, however many words they share. */
const UNTESTED = { kinds: ['dependencies', 'configuration', 'docs'], reluctance: 0.2 };
const FOLLOWER_FACTOR = 4;

/**
 * Makes layers of the largest groups that deserve one, and gives every other group to the closest
 * layer that its needs allow. The groups come in the order that is wished for.
 */
export function packLayers(
  wished: readonly Group[],
  survey: Survey,
  deservesLayer: (group: Group) => boolean,
  most = MOST_LAYERS,
): Group[] {
  const hasCode = survey.pieces.some(({ role, isIgnored }) => role === 'source' && !isIgnored);
  const groups = inOrder(wished, survey.needs);
  const largest = groups
    .filter((group) => deservesLayer(group) && !(hasCode && kindOf(group) === 'tests'))
    .sort((first, second) => weightOf(second) - weightOf(first))
    .slice(0, most);
  const anchors = groups.filter((group) => largest.includes(group));
  if (anchors.length < 2) return [survey.pieces];

  const needed = needsBetween(groups, survey.needs);
  const ceilings = findCeilings(groups, anchors, needed);
  const layers = new Layers(anchors, survey);
  const chosen: number[] = [];
  for (const [index, group] of groups.entries()) {
    const floor = Math.max(0, ...(needed[index] ?? []).map((other) => chosen[other] ?? 0));
    const own = anchors.indexOf(group);
    chosen.push(own === -1 ? layers.adopt(group, floor, ceilings[index] ?? floor) : own);
  }
  return anchors.map((_, layer) =>
    groups.filter((_group, index) => chosen[index] === layer).flat(),
  );
}

/** Tests and documents need more lines than code to be worth a layer. */
export function isSubstantial(group: Group, least: number): boolean {
  const kind = kindOf(group);
  if (kind === 'migration') return true;
  return weightOf(group) >= (kind === 'tests' || kind === 'docs' ? FOLLOWER_FACTOR * least : least);
}

function reluctanceOf(layer: Kind, newcomer: Kind): number {
  if (layer === newcomer) return 0;
  const isUntested = newcomer === 'tests' && UNTESTED.kinds.includes(layer);
  return (RELUCTANCE[layer] ?? 0) + (isUntested ? UNTESTED.reluctance : 0);
}

/** For each group, the lowest layer that needs it, directly or not. */
function findCeilings(
  groups: readonly Group[],
  anchors: readonly Group[],
  needed: readonly (readonly number[])[],
): number[] {
  const ceilings = groups.map((group) =>
    anchors.includes(group) ? anchors.indexOf(group) : anchors.length - 1,
  );
  for (const [index, targets] of [...needed.entries()].reverse()) {
    for (const target of targets) {
      ceilings[target] = Math.min(ceilings[target] ?? 0, ceilings[index] ?? 0);
    }
  }
  return ceilings;
}

interface GrowingLayer {
  weight: number;
  subsystems: Set<string>;
  kind: Kind;
}

class Layers {
  private readonly layers: GrowingLayer[];
  private readonly homes = new Map<Piece, GrowingLayer>();
  private readonly partners = new Map<Piece, Piece[]>();

  constructor(
    anchors: readonly Group[],
    private readonly survey: Survey,
  ) {
    this.layers = anchors.map((anchor) =>
      this.add(anchor, { weight: 0, subsystems: new Set(), kind: kindOf(anchor) }),
    );
    for (const piece of survey.pieces) this.partners.set(piece, []);
    for (const { from, to } of survey.needs.filter(({ cause }) => cause !== 'standing')) {
      this.partners.get(from)?.push(to);
      this.partners.get(to)?.push(from);
    }
  }

  /** Returns the position of the layer that took the group. */
  adopt(group: Group, floor: number, ceiling: number): number {
    const pulls = this.pullsOn(group);
    const kind = kindOf(group);
    const pull = (layer: GrowingLayer): number =>
      (pulls.get(layer) ?? 0) - reluctanceOf(layer.kind, kind);
    const [best] = this.layers
      .slice(floor, ceiling + 1)
      .sort((first, second) => pull(second) - pull(first) || first.weight - second.weight);
    return best === undefined ? floor : this.layers.indexOf(this.add(group, best));
  }

  private pullsOn(group: Group): Map<GrowingLayer, number> {
    const pulls = new Map<GrowingLayer, number>();
    const raise = (layer: GrowingLayer | undefined, pull: number): void => {
      if (layer !== undefined) pulls.set(layer, Math.max(pull, pulls.get(layer) ?? 0));
    };
    for (const piece of group) {
      for (const [other, score] of this.survey.affinity.neighboursOf(piece))
        raise(this.homes.get(other), score);
      for (const other of this.partners.get(piece) ?? []) raise(this.homes.get(other), PULL.need);
      for (const layer of this.layers.filter(({ subsystems }) => subsystems.has(piece.subsystem))) {
        raise(layer, PULL.subsystem);
      }
    }
    return pulls;
  }

  private add(group: Group, layer: GrowingLayer): GrowingLayer {
    layer.weight += weightOf(group);
    for (const piece of group) this.homes.set(piece, layer);
    for (const { subsystem } of leadersOf(group)) layer.subsystems.add(subsystem);
    return layer;
  }
}
