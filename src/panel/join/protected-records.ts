import type { Claim } from '../../findings/finding.js';

const FOLDER = String.raw`docs/(?:plans|brainstorms|solutions)\b`;
const RECORD = String.raw`(?:files?|documents?|plans?|brainstorms?|notes|folder|directory|artifacts?)\b`;
const ORDER = String.raw`(?:^|[.:;,] |\b(?:should|please|consider) )(?:delet|remov|dropp?|(?:git)?ignor|clean)(?:e|ing)?(?: up)? `;
const QUALIFIERS = String.raw`(?:(?:the|this|these|that|those|all|old|stale|obsolete|unused|leftover|temporary|finished|completed|planning|${RECORD}(?: in| under| from)?) ){0,6}`;
const VERDICT = String.raw` (?:should|must|can) (?:be (?:deleted|removed|(?:git)?ignored)|not be (?:committed|checked in))`;

const IN_FOLDER = new RegExp(`(?:^|/)${FOLDER}`);
const BY_PATH = adviceAbout(String.raw`[\w./-]{0,200}${FOLDER}\S*`);
const BY_NOUN = adviceAbout(`${RECORD}(?!'| \\w+ (?:from|in|of) )`);
const ITSELF = adviceAbout(
  String.raw`(?<=\bthis (?:\w+ )?)(?:plan|brainstorm|document)(?: file)?(?=[.,;:]|$| (?:should|must|can|before|from the repo))`,
);

function adviceAbout(subject: string): RegExp {
  return new RegExp(`${ORDER}${QUALIFIERS}${subject}|${subject}${VERDICT}`, 'im');
}

/**
 * Whether a finding tells the author to delete a plan, brainstorm or solution. It must be advice:
 * a report that code deletes something, which cites a plan, is a defect like any other.
 */
export function advisesDeletingRecords(claim: Claim): boolean {
  return (
    advisesDeletingByPath(claim) || (IN_FOLDER.test(claim.file) && BY_NOUN.test(adviceOf(claim)))
  );
}

/**
 * Within a plan, "remove the file" or "drop the notes" is about what the plan says. Only a path
 * counts there, or "this plan", which stands for one.
 */
export function advisesDeletingByPath(claim: Claim): boolean {
  const advice = adviceOf(claim);
  return BY_PATH.test(advice) || (IN_FOLDER.test(claim.file) && ITSELF.test(advice));
}

function adviceOf({ title, why }: Claim): string {
  return `${title}\n${why}`.replace(/[`"]/g, '');
}
