import { MASK } from '../../code/secret-masker.js';
import { hasOmission } from '../../support/omit-blobs.js';
import type { RawFinding } from '../ask/findings-format.js';
import type { QuoteMatch } from './locate-quote.js';

/**
 * A model's fix replaces its quote, which may be a part of a line or may have lost its indentation.
 * This gives the whole lines that replace the match, or null where that would take a guess.
 */
export function fitFix(
  { fix, quote }: Pick<RawFinding, 'fix' | 'quote'>,
  { lines, isWhole }: QuoteMatch,
): string | null {
  if (fix === null) return null;
  const original = lines.map(({ text }) => text).join('\n');
  // Such lines hold more than the model saw or would write back: a picture, or lone CRs.
  if (hasOmission(fix) || hasOmission(original) || original.includes('\r')) return null;
  const replacement = fix.replaceAll('\r\n', '\n').replace(/\n$/, '');
  const fitted = isWhole
    ? reindent(replacement, quote, original)
    : splice(replacement, quote, original);
  return fitted === original || fitted?.includes(MASK) ? null : fitted;
}

function splice(replacement: string, quote: string, original: string): string | null {
  const [before = '', after, another] = original.split(quote.trim());
  if (after === undefined || another !== undefined) return null;
  const code = replacement.trim();
  const [repeatsStart, repeatsEnd] = [code.startsWith(before.trim()), code.endsWith(after.trim())];
  if (repeatsStart && repeatsEnd) return reindent(replacement, quote, original);
  return repeatsStart && before.trim() !== '' ? null : before + code + after;
}

function reindent(replacement: string, quote: string, original: string): string | null {
  const margin = indentationOf(original);
  const wasStripped = margin !== '' && indentationOf(quote) + indentationOf(replacement) === '';
  if (!wasStripped) return replacement;
  const rows = replacement.split('\n');
  const later = rows.slice(1).filter((row) => row.trim() !== '');
  // Then either all lines lost the margin or only the first did, and the two look alike.
  if (later.length > 0 && later.every((row) => row.startsWith(margin))) return null;
  return rows.map((row) => (row.trim() === '' ? row : margin + row)).join('\n');
}

function indentationOf(code: string): string {
  return /^([ \t]*)\S/m.exec(code)?.[1] ?? '';
}
