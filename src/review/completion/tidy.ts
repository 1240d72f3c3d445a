import type { SecretMasker } from '../../code/secret-masker.js';
import { shorten } from '../../support/words.js';

const LINE_CHARACTERS = 300;

/** A model's words as one short line. Masking comes first: half a secret is not recognised. */
export async function tidy(text: string, masker: SecretMasker): Promise<string> {
  return shorten((await masker.mask(text)).replace(/\s+/g, ' ').trim(), LINE_CHARACTERS);
}
