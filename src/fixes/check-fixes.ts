import { addsSyntaxError } from '../code/syntax-errors.js';
import { sideOf, type Change } from '../diff/change.js';
import { withoutFix, type Claim } from '../findings/finding.js';
import { readFile } from '../git/tree.js';
import { splitLines } from '../support/decode-text.js';
import { applyFix, type LineEdit } from './apply-fix.js';
import { trimFix } from './trim-fix.js';

/** What a model writes where it has left code out, or has wrapped it for a chat. */
const NOT_CODE = /^\s*(?:\/\/|#|\/\*)\s*(?:\.{3}|…)\s*(?:existing|rest|other|unchanged|same)|\r/im;
const FENCED = /^\s*```[^]*```\s*$/;

/**
 * Applies each fix in memory and keeps it, trimmed to its quote, only if it is safe to commit. Claims
 * come worst first, so of two fixes that overlap, the one for the worse defect is kept.
 */
export async function checkFixes<Checked extends Claim>(
  claims: readonly Checked[],
  change: Change,
): Promise<Checked[]> {
  const offered: Claim[] = [];
  const checked: Checked[] = [];
  for (const claim of claims) {
    const isFree = !offered.some((other) => overlap(other, claim));
    const fix = isFree ? await safeFixOf(claim, change) : null;
    if (fix !== null) offered.push(claim);
    checked.push(fix !== null || claim.fix === null ? { ...claim, fix } : withoutFix(claim));
  }
  return checked;
}

export function overlap(first: Claim, second: Claim): boolean {
  return first.file === second.file && first.line <= second.endLine && second.line <= first.endLine;
}

async function safeFixOf(claim: Claim, change: Change): Promise<string | null> {
  if (claim.fix === null || claim.side === 'old') return null;
  if (NOT_CODE.test(claim.fix) || (FENCED.test(claim.fix) && !FENCED.test(claim.quote)))
    return null;
  const target = await targetOf(claim, claim.fix, change);
  const fix = target && trimFix(target.text, target.edit);
  if (target === null || fix === null) return null;
  const after = applyFix(target.text, { ...target.edit, fix });
  const trimEnds = (text: string): string => text.replace(/[ \t]+$/gm, '');
  const isSafe =
    trimEnds(after) !== trimEnds(target.text) &&
    keepsIndentation(target.text, claim.quote, fix) &&
    !(await addsSyntaxError(claim.file, target.text, after));
  return isSafe ? fix : null;
}

/** The whole file, or the hunk where only a diff is at hand. */
async function targetOf(
  { file, line, endLine }: Claim,
  fix: string,
  change: Change,
): Promise<{ text: string; edit: LineEdit } | null> {
  const text = await readFile(change.headTree, file);
  if (text !== null) return { text, edit: { line, endLine, fix } };
  const lines = change.files
    .find(({ path }) => path === file)
    ?.hunks.map((hunk) => sideOf(hunk, 'new'))
    .find((side) => side.some(({ number }) => number === line));
  const offset = (lines?.[0]?.number ?? 1) - 1;
  if (lines === undefined) return null;
  const edit = { line: line - offset, endLine: endLine - offset, fix };
  return { text: lines.map((each) => `${each.text}\n`).join(''), edit };
}

/** The fix starts where the quote did, and indents with the character that the file uses. */
function keepsIndentation(text: string, quote: string, fix: string): boolean {
  const [start] = marginsOf(fix);
  if (start === undefined) return true;
  // A fix may begin at a later quoted line, as when it removes a wrapper, or only re-indent.
  const onlyReindents = fix.replace(/^\s+/gm, '') === quote.replace(/^\s+/gm, '');
  const allowed = onlyReindents ? marginsOf(text) : marginsOf(quote);
  const used = new Set(marginsOf(text).flatMap((margin) => margin.match(/[ \t]/g) ?? []));
  const isForeign = (margin: string): boolean =>
    used.size === 1 && margin.includes(used.has(' ') ? '\t' : ' ');
  return allowed.includes(start) && !marginsOf(fix).some(isForeign);
}

/** The ` *` of a block comment says nothing about how the code is indented. */
function marginsOf(code: string): string[] {
  return splitLines(code)
    .filter((line) => line.trim() !== '')
    .map((line) => /^[ \t]*/.exec(line.replace(/^(\t*) \*/, '$1*'))?.[0] ?? '');
}
