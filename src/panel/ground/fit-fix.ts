import { MASK } from '../../code/secret-masker.js';
import { textOf } from '../../diff/change.js';
import { hasOmission } from '../../support/omit-blobs.js';
import type { RawEdit } from '../ask/findings-format.js';
import type { QuoteMatch } from './locate-quote.js';

const FENCED = /^\s*```[\w+#-]*\n([^]*?)\n\s*```\s*$/;
/** In these, a fence may be what the fix means to write. */
const PROSE = /\.(?:mdx?|markdown|txt)$/i;
const OPENS_BLOCK = /[:{([=\\]$|=>$|^(?:[-*]|\d+\.) |^(?:if|else|for|while)\b.*[^;}]$/;
const ENDS_STATEMENT = /[\w;,)\]}'"`]$/;
const CONTINUES = /^\s*(?:[.?:+]|&&|\|\|)/;

/**
 * A model's fix replaces its quote, which may be a part of a line or may have lost its indentation.
 * This gives the whole lines that replace the match, or null where that would take a guess.
 */
export function fitFix(
  { file, quote, fix }: RawEdit,
  { lines, isWhole }: QuoteMatch,
): string | null {
  const original = textOf(lines);
  // Such lines hold more than the model saw or would write back: a picture, or lone CRs.
  if (hasOmission(fix) || hasOmission(original) || original.includes('\r')) return null;
  const written = fix.replaceAll('\r\n', '\n').replace(/\n$/, '');
  const mayHoldFence = PROSE.test(file) || original.includes('```');
  const replacement = mayHoldFence ? written : (FENCED.exec(written)?.[1] ?? written);
  const fitted = isWhole
    ? reindent(replacement, quote, original)
    : splice(replacement, quote, original);
  return fitted?.includes(MASK) ? null : fitted;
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
  const [margin, given] = [indentationOf(original), indentationOf(replacement)];
  const rows = replacement.split('\n');
  const filled = rows.filter((row) => row.trim() !== '');
  const shifted = rows
    .map((row) => (row.trim() === '' ? row : margin + row.slice(given.length)))
    .join('\n');
  if (given === margin || filled.length === 0) return replacement;
  const isMisquotedAlike = given === indentationOf(quote);
  if (given !== '') {
    return isMisquotedAlike && filled.every((row) => row.startsWith(given)) ? shifted : replacement;
  }
  if (!isMisquotedAlike && meansToOutdent(replacement, original)) return replacement;
  const [first = '', second, ...rest] = filled;
  if (second === undefined || ![second, ...rest].every((row) => row.startsWith(margin))) {
    return shifted;
  }
  // Either all lines lost the margin or only the first did. How the second follows the first tells.
  const onlyFirst = margin + replacement.trimStart();
  if (indentationOf(second) !== margin) return onlyFirst;
  if (opensBlock(first) || CONTINUES.test(second)) return shifted;
  return ENDS_STATEMENT.test(first.trimEnd()) ? onlyFirst : null;
}

/** It starts at a quoted line that has no margin, or changes nothing but the indentation. */
function meansToOutdent(replacement: string, original: string): boolean {
  const bare = (code: string): string => code.replace(/^\s+/gm, '');
  return /^\S/m.test(original) || bare(replacement) === bare(original);
}

function opensBlock(row: string): boolean {
  return OPENS_BLOCK.test(row.trimEnd()) || row.split(/[([{]/).length > row.split(/[)\]}]/).length;
}

function indentationOf(code: string): string {
  return /^([ \t]*)\S/m.exec(code)?.[1] ?? '';
}
