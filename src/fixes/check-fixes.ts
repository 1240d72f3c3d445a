import { addsSyntaxError } from '../code/syntax-errors.js';
import { sideOf, type Change } from '../diff/change.js';
import { clash, editsOf, hasFix, overlap, withEdits } from '../findings/edits.js';
import { withoutFix, type Claim, type Edit } from '../findings/finding.js';
import { readFile } from '../git/tree.js';
import { groupBy } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { applyEdits, applyFix, movedBy } from './apply-fix.js';
import { trimFix } from './trim-fix.js';

/** What a model writes where it has left code out, or has wrapped it for a chat. */
const NOT_CODE = /^\s*(?:\/\/|#|\/\*)\s*(?:\.{3}|…)\s*(?:existing|rest|other|unchanged|same)|\r/im;
const FENCED = /^\s*```[^]*```\s*$/;
/** In lines. A hunk's heading may claim any number. */
const LONGEST_FILE = 1_000_000;

/**
 * Applies each fix in memory and keeps it, trimmed to its quotes, only if all of it is safe to commit.
 * Claims come worst first, so of two fixes that clash, the one for the worse defect is kept.
 */
export async function checkFixes<Checked extends Claim>(
  claims: readonly Checked[],
  change: Change,
): Promise<Checked[]> {
  const offered: Claim[] = [];
  const checked: Checked[] = [];
  for (const claim of claims) {
    const edits = await safeEditsOf(claim, change);
    const safe = withEdits(claim, edits);
    const isOffered = edits.length > 0 && !offered.some((other) => clash(other, safe));
    if (isOffered) offered.push(safe);
    checked.push(isOffered || !hasFix(claim) ? safe : withoutFix(claim));
  }
  return checked;
}

/** The edits that change something, or none if one of them is unsafe. */
async function safeEditsOf(claim: Claim, change: Change): Promise<Edit[]> {
  const safe: Edit[] = [];
  for (const [file, edits] of groupBy(editsOf(claim), (edit) => edit.file)) {
    const text = await textToEdit(file, edits, change);
    if (text === null) return [];
    const trimmed = edits.flatMap((edit) => safeEdit(text, edit, edits) ?? []);
    if (trimmed.length < edits.length) return [];
    if (await addsSyntaxError(file, text, applyEdits(text, trimmed))) return [];
    const trimEnds = (code: string): string => code.replace(/[ \t]+$/gm, '');
    safe.push(...trimmed.filter((edit) => trimEnds(applyFix(text, edit)) !== trimEnds(text)));
  }
  return safe;
}

function safeEdit(text: string, edit: Edit, all: readonly Edit[]): Edit | null {
  const others = all.filter((other) => other !== edit);
  if (others.some((other) => overlap(edit, other))) return null;
  if (NOT_CODE.test(edit.fix) || (FENCED.test(edit.fix) && !FENCED.test(edit.quote))) return null;
  const fix = trimFix(applyEdits(text, others), movedBy(others, edit));
  // If it repeats a neighbour that another edit rewrites, nobody can tell which version is meant.
  const isClear = others.length === 0 || (trimFix(text, edit) ?? fix) === fix;
  return fix !== null && isClear && keepsIndentation(text, edit.quote, fix)
    ? { ...edit, fix }
    : null;
}

/** The whole file. Where only a diff is at hand, the edited hunks, with blank lines for the rest. */
async function textToEdit(
  file: string,
  edits: readonly Edit[],
  change: Change,
): Promise<string | null> {
  const text = await readFile(change.headTree, file);
  if (text !== null) return text;
  const hunks = change.files.find(({ path }) => path === file)?.hunks ?? [];
  const sides = hunks.map((hunk) => sideOf(hunk, 'new'));
  const edited = edits.map(({ line }) =>
    sides.find((side) => side.some(({ number }) => number === line)),
  );
  if (edited.includes(undefined)) return null;
  const rows: string[] = [];
  for (const line of edited.flatMap((side) => side ?? [])) rows[line.number - 1] = line.text;
  return rows.length > LONGEST_FILE ? null : `${rows.join('\n')}\n`;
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
