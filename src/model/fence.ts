import { createHash } from 'node:crypto';

/**
 * Encloses text that somebody else wrote. The tag carries the text's own hash, so the text cannot
 * close it, and equal texts still give equal prompts.
 */
export function fence(name: string, text: string): string {
  const tag = `${name}-${createHash('sha256').update(text).digest('hex').slice(0, 10)}`;
  return `<${tag}>\n${text}\n</${tag}>`;
}
