import { createHash } from 'node:crypto';

/** The SHA-256 of a text in hexadecimal, or its first digits. */
export function digest(text: string, length?: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}
