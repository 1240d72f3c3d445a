import type { SecretMasker } from '../../code/secret-masker.js';
import { haveSameMeaning } from '../../findings/same-meaning.js';
import { shorten } from '../../support/words.js';

const MOST_REMARKS = 8;

/** Residual risks or testing gaps of all personas, each said once. */
export async function joinRisks(
  remarks: readonly string[],
  masker: SecretMasker,
): Promise<string[]> {
  const kept: string[] = [];
  for (const remark of remarks.map((text) => text.trim()).filter(Boolean)) {
    if (kept.length === MOST_REMARKS) break;
    if (!kept.some((earlier) => haveSameMeaning(earlier, remark))) {
      kept.push(shorten(await masker.mask(remark), 600));
    }
  }
  return kept;
}
