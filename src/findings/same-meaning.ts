import { sumOf } from '../support/collections.js';
import { proseTermsOf, termsOf, type Terms } from './terms.js';

export type Likeness = 'same' | 'doubtful' | 'different';

interface Overlap {
  whole: number;
  /** Two defects on one line cite the same names, so only the other words tell them apart. */
  prose: number;
}

const LIKELY: Overlap = { whole: 0.34, prose: 0.15 };
const CERTAIN: Overlap = { whole: 0.45, prose: 0.3 };
const POSSIBLE: Overlap = { whole: 0.2, prose: 0 };
const QUOTED_WORD_SHARE = 0.4;

/** Whether two texts describe the same defect. `code` is what they are about, if it is known. */
export function haveSameMeaning(first: string, second: string, code = ''): boolean {
  return reaches(measure(first, second, code), LIKELY);
}

/** `doubtful` lies on both sides of the line that `haveSameMeaning` draws. */
export function compareMeaning(first: string, second: string, code = ''): Likeness {
  const overlap = measure(first, second, code);
  if (reaches(overlap, CERTAIN)) return 'same';
  return reaches(overlap, POSSIBLE) ? 'doubtful' : 'different';
}

function reaches(overlap: Overlap, least: Overlap): boolean {
  return overlap.whole >= least.whole && overlap.prose >= least.prose;
}

function measure(first: string, second: string, code: string): Overlap {
  if (first === second && first.trim() !== '') return { whole: 1, prose: 1 };
  const quoted = termsOf(code);
  return {
    whole: cosine(termsOf(first), termsOf(second)),
    prose: cosine(discount(proseTermsOf(first), quoted), discount(proseTermsOf(second), quoted)),
  };
}

/** A name such as `total` looks like prose, until it is seen in the code. */
function discount(terms: Terms, quoted: Terms): Terms {
  return new Map(
    [...terms].map(([term, weight]) => [term, weight * (quoted.has(term) ? QUOTED_WORD_SHARE : 1)]),
  );
}

function cosine(first: Terms, second: Terms): number {
  return product(first, second) / Math.sqrt(product(first, first) * product(second, second) || 1);
}

function product(first: Terms, second: Terms): number {
  return sumOf([...first], ([term, weight]) => weight * (second.get(term) ?? 0));
}
