import type { Claim, Edit } from './finding.js';

type Lines = Pick<Edit, 'file' | 'line' | 'endLine'>;
type Fixed = Pick<Claim, 'file' | 'line' | 'endLine' | 'side' | 'quote' | 'fix' | 'edits'>;

/** `fix` alone does not tell: it is null where the fix is more than one edit of the quote. */
export function hasFix({ fix, edits = [] }: Pick<Claim, 'fix' | 'edits'>): boolean {
  return fix !== null || edits.length > 0;
}

/** The whole fix, with the edit of the claim's own lines first. Removed lines take no edit. */
export function editsOf({ file, line, endLine, side, quote, fix, edits = [] }: Fixed): Edit[] {
  return fix === null || side === 'old' ? edits : [{ file, line, endLine, quote, fix }, ...edits];
}

/**
 * The claim with these edits as its whole fix. `editsOf` is the way back. `fix` is set only where it
 * is all there is, because programs that know no `edits` apply it as it stands.
 */
export function withEdits<Some extends Fixed>(claim: Some, edits: readonly Edit[]): Some {
  const [only] = edits.length === 1 ? edits : [];
  const isOwn = only !== undefined && claim.side === 'new' && haveSameLines(only, claim);
  const fixed = { ...claim, fix: isOwn ? only.fix : null };
  delete fixed.edits;
  return isOwn || edits.length === 0 ? fixed : { ...fixed, edits };
}

export function isSameEdit(first: Edit, second: Edit): boolean {
  return haveSameLines(first, second) && first.fix === second.fix;
}

/** Several places may need the same import. */
export function distinctEdits(edits: readonly Edit[]): Edit[] {
  return edits.filter(
    (edit, index) => edits.findIndex((other) => isSameEdit(edit, other)) === index,
  );
}

export function overlap(first: Lines, second: Lines): boolean {
  return first.file === second.file && first.line <= second.endLine && second.line <= first.endLine;
}

/** Whether two fixes cannot both be applied. They may share a further edit, such as an import. */
export function clash(first: Fixed, second: Fixed): boolean {
  const isShared = (edit: Edit): boolean =>
    [first, second].every(({ edits }) => edits?.some((each) => isSameEdit(each, edit)));
  const others = editsOf(second);
  return editsOf(first).some(
    (edit) => others.some((other) => overlap(edit, other)) && !isShared(edit),
  );
}

/** As a diff would list them. */
export function inReadingOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted(
    (first, second) => first.file.localeCompare(second.file, 'en') || first.line - second.line,
  );
}

function haveSameLines(first: Lines, second: Lines): boolean {
  return (
    first.file === second.file && first.line === second.line && first.endLine === second.endLine
  );
}
