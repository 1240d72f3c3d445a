import { credentialFormOf } from './credential-files.js';
import { findSecrets, type Secret } from './find-secrets.js';
import { maskCredentials } from './mask-credentials.js';

export const MASK = '[masked-secret]';

/** A shorter value, or a plain word, would also mask innocent text. */
const DISTINCTIVE = /^(?![a-zA-Z_-]{1,15}$).{8,}$/;
/** Or an author could hide a call from the panel by also writing it as a password. */
const LOOKS_LIKE_CODE = /[()[\]{};]/;
/** Keeps masking linear on a change that is made of secrets. */
const MAX_REMEMBERED = 200;

/**
 * Masks secrets and leaves every line where it was. It remembers what it has seen, because a
 * password is recognised in its URL but not where the same review meets it alone.
 */
export class SecretMasker {
  private readonly known = new Set<string>();

  /** `values` are the operator's own keys. */
  constructor(values: readonly string[] = []) {
    for (const value of values) this.remember(value);
  }

  async mask(text: string, path?: string): Promise<string> {
    return this.maskKnown((await this.scan(text, path)).masked);
  }

  /** The text with what was found in it masked, and where that was in the original. */
  async scan(text: string, path?: string): Promise<{ masked: string; secrets: Secret[] }> {
    const secrets = text === '' ? [] : await findSecrets(text, path);
    let masked = '';
    let offset = 0;
    for (const secret of secrets) {
      const value = text.slice(secret.start, secret.end);
      if (secret.isCertain && !LOOKS_LIKE_CODE.test(value)) this.remember(value);
      masked += text.slice(offset, secret.start) + value.replace(/[^\r\n]+/g, MASK);
      offset = secret.end;
    }
    masked += text.slice(offset);
    // In such a file an ordinary word may be a password, so nothing is judged by its looks.
    const form = credentialFormOf(path ?? '');
    return { masked: form === null ? masked : maskCredentials(masked, form, MASK), secrets };
  }

  maskKnown(text: string): string {
    let masked = text;
    // The longest first, or a value that holds another would be left half readable.
    const values = [...this.known].sort((first, second) => second.length - first.length);
    for (const value of values) masked = masked.replaceAll(value, MASK);
    return masked;
  }

  private remember(value: string): void {
    if (this.known.size < MAX_REMEMBERED && DISTINCTIVE.test(value)) this.known.add(value);
  }
}
