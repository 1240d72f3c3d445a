import { posix } from 'node:path';
import { groupBy } from '../support/collections.js';
import { isSubstantial, packLayers } from './pack.js';
import { kindOf, KINDS, weightOf, type Group } from './piece.js';
import { findSeams, gatherByPlace } from './seams.js';
import { FEWEST_LAYERS, MOST_LAYERS } from './sound-layers.js';
import type { Survey } from './survey.js';
import { findTopics } from './topics.js';

/** In lines. A thinner topic is more often a stray edit of other work than work of its own. */
const SOLID_TOPIC = 30;

export interface Draft {
  layers: Group[];
  /** Whether the cuts go through one subsystem's work on one topic, for want of a better place. */
  isForced: boolean;
}

/** Tries the coarsest boundaries first: topics, then subsystems, then folders, then any at all. */
export function layersByCode(survey: Survey, least: number): Draft | null {
  const { units } = survey;
  const seams = findSeams(units);
  const attempt = (
    groups: readonly Group[],
    isForced: boolean,
    deservesLayer = (group: Group): boolean => isSubstantial(group, least),
    // Related work is cut no more often than it must be.
    most = isForced ? FEWEST_LAYERS : MOST_LAYERS,
  ): Draft | null => {
    const layers = packLayers(inLandingOrder(groups, deservesLayer), survey, deservesLayer, most);
    return layers.length > 1 ? { layers, isForced } : null;
  };
  const topics = findTopics(survey, seams);
  return (
    attempt(topics, false, (topic) => isSubstantial(topic, Math.max(least, SOLID_TOPIC))) ??
    (least < SOLID_TOPIC ? attempt(topics, false, undefined, FEWEST_LAYERS) : null) ??
    attempt(
      gatherByPlace(units, seams, ({ subsystem }) => subsystem),
      false,
    ) ??
    attempt(
      gatherByPlace(units, seams, ({ path }) => posix.dirname(path)),
      true,
    ) ??
    attempt(units, true) ??
    attempt(units, true, (group) => weightOf(group) > 0 && kindOf(group) !== 'docs')
  );
}

function inLandingOrder(
  groups: readonly Group[],
  deservesLayer: (group: Group) => boolean,
): Group[] {
  const byKind = groupBy(groups, kindOf);
  const documents = byKind.get('docs') ?? [];
  // Beside other work, documents get one layer at most.
  if (byKind.size > 1 && documents.some(deservesLayer)) {
    byKind.set('docs', [
      documents.filter(deservesLayer).flat(),
      ...documents.filter((group) => !deservesLayer(group)),
    ]);
  }
  return KINDS.flatMap((kind) => byKind.get(kind) ?? []);
}
