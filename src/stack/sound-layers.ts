import { needsBetween } from './order.js';
import type { Group } from './piece.js';
import type { Survey } from './survey.js';

export const FEWEST_LAYERS = 2;
export const MOST_LAYERS = 5;

/** Every proposal passes here, whoever drew it. Companions need each other, so they are covered too. */
export function isSound(layers: readonly Group[], { pieces, needs }: Survey): boolean {
  const placed = layers.flat();
  return (
    layers.length >= FEWEST_LAYERS &&
    layers.length <= MOST_LAYERS &&
    layers.every((layer) => layer.length > 0) &&
    placed.length === pieces.length &&
    new Set(placed).size === pieces.length &&
    needsBetween(layers, needs).every((needed, index) => needed.every((other) => other < index))
  );
}
