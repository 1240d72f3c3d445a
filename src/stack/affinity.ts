import { posix } from 'node:path';
import { stemOf } from '../diff/file-role.js';
import { sumOf } from '../support/collections.js';
import { foldersAbove } from '../support/paths.js';
import { indexBy } from './needs/need.js';
import type { Group, Piece } from './piece.js';

/** A term in more files than this says little, and would cost the square of their number. */
const MOST_HOLDERS = 40;
const MOST_TERMS = 400;
const WEIGHTS = { compound: 2, word: 1, stem: 3, folder: 0.08, subsystem: 0.04 };
const COMMON = new Set(
  `abstract assert async await bool boolean break case catch class const context continue default
  else error errors expect export extends false final float from func function have import index
  interface into length main match must name none not null number only option override package
  param private protected public range result return self should some static string struct super
  switch test tests that then this throw true type undefined use used using value var void when
  while will with`.split(/\s+/),
);

type Vector = ReadonlyMap<string, number>;

/** How likely two changed files are to serve one purpose, from their words and their places. */
export class Affinity {
  private readonly vectors = new Map<Piece, Vector>();
  private readonly holders: Map<string, Piece[]>;

  constructor(pieces: Group) {
    const terms = new Map(pieces.map((piece) => [piece, termsOf(piece)]));
    this.holders = indexBy(pieces, (piece) => terms.get(piece)?.keys() ?? []);
    for (const [piece, own] of terms) {
      const weighted = [...own].map(([term, weight]): [string, number] => {
        const rarity = Math.log(1 + pieces.length / (this.holders.get(term)?.length ?? 1));
        return [term, weight * rarity];
      });
      const length = Math.sqrt(sumOf(weighted, ([, weight]) => weight ** 2));
      this.vectors.set(piece, new Map(weighted.map(([term, weight]) => [term, weight / length])));
    }
  }

  /** The files that share a rare term with this one, each with its score. */
  neighboursOf(piece: Piece): Map<Piece, number> {
    const scores = new Map<Piece, number>();
    for (const [term, weight] of this.vectors.get(piece) ?? []) {
      const holders = this.holders.get(term) ?? [];
      for (const other of holders.length > MOST_HOLDERS ? [] : holders) {
        const shared = weight * (this.vectors.get(other)?.get(term) ?? 0);
        if (other !== piece)
          scores.set(other, (scores.get(other) ?? nearness(piece, other)) + shared);
      }
    }
    return scores;
  }

  between(first: Piece, second: Piece): number {
    const other = this.vectors.get(second);
    const terms = [...(this.vectors.get(first) ?? [])];
    return (
      nearness(first, second) + sumOf(terms, ([term, weight]) => weight * (other?.get(term) ?? 0))
    );
  }
}

function nearness(first: Piece, second: Piece): number {
  if (posix.dirname(first.path) === posix.dirname(second.path)) return WEIGHTS.folder;
  return first.subsystem === second.subsystem ? WEIGHTS.subsystem : 0;
}

/** The words that the edit brings or takes away, and those of the file's name. */
function termsOf({ added, removed, path }: Piece): Map<string, number> {
  const changed = [
    ...[...added.words].filter((word) => !removed.words.has(word)),
    ...[...removed.words].filter((word) => !added.words.has(word)),
  ];
  const terms = new Map<string, number>();
  const add = (name: string, weight: number): void => {
    const parts = partsOf(name);
    for (const part of parts.filter((each) => each.length > 3 && !COMMON.has(each))) {
      terms.set(part, Math.max(weight, terms.get(part) ?? 0));
    }
    if (parts.length > 1) terms.set(parts.join(''), weight * WEIGHTS.compound);
  };
  for (const word of changed.slice(0, MOST_TERMS)) add(word, WEIGHTS.word);
  add(posix.basename(foldersAbove(path)[0] ?? ''), WEIGHTS.compound);
  add(posix.basename(path).slice(0, stemOf(path).length), WEIGHTS.stem);
  return terms;
}

function partsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((part) => part.toLowerCase());
}
