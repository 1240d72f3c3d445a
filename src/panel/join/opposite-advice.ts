import type { Claim } from '../../findings/finding.js';
import { compareWording, normaliseCode, wordingOf } from '../../findings/same-defect.js';
import { termsOf } from '../../findings/terms.js';

const OPPOSITES: readonly [RegExp, RegExp][] = [
  [/\b(?:add|keep|restore|introduce)\b/i, /\b(?:remove|drop|delete)\b/i],
  [/\b(?:extract|split)\b/i, /\b(?:inline|merge)\b/i],
  [
    /\b(?:increase|raise|lengthen|too (?:low|short|small|few))\b/i,
    /\b(?:decrease|lower|reduce|shorten|too (?:high|long|large|many))\b/i,
  ],
  [/\benable\b/i, /\bdisable\b/i],
  [/\b(?:loosen|relax|widen|too strict)\b/i, /\b(?:tighten|restrict|narrow|too loose)\b/i],
];

/** Whether two reviewers' titles order opposite things for one object: "Add X", "Remove X". */
export function giveOppositeAdvice(first: Claim, second: Claim): boolean {
  if (shareReviewer(first, second)) return false;
  const [one, other] = [splitOrder(first.title), splitOrder(second.title)];
  const shared = one.object.filter((term) => other.object.includes(term)).length;
  // Neighbouring findings often share a word, such as a variable's name, and are still two.
  const hasOneObject = shared > 0 && shared * 2 >= Math.max(one.object.length, other.object.length);
  return hasOneObject && pullApart(one.verb, other.verb);
}

/** Too weak a sign to act on, but enough to leave two nearby findings to the editor. */
export function mayConflict(first: Claim, second: Claim): boolean {
  if (shareReviewer(first, second)) return false;
  const likeness = compareWording(first, second);
  const shareLines = first.line <= second.endLine && second.line <= first.endLine;
  if (pullApart(wordingOf(first), wordingOf(second))) return shareLines || likeness !== 'different';
  // Reviewers who agree on a defect seldom write the same fix, so there it means nothing.
  return shareLines && likeness !== 'same' && haveRivalFixes(first, second);
}

function shareReviewer(first: Claim, second: Claim): boolean {
  return first.reviewers.some((name) => second.reviewers.includes(name));
}

function pullApart(first: string, second: string): boolean {
  return OPPOSITES.some(
    ([pro, contra]) =>
      (pro.test(first) && contra.test(second)) !== (contra.test(first) && pro.test(second)),
  );
}

function haveRivalFixes({ fix: first }: Claim, { fix: second }: Claim): boolean {
  return first !== null && second !== null && normaliseCode(first) !== normaliseCode(second);
}

function splitOrder(title: string): { verb: string; object: string[] } {
  const [verb = '', ...rest] = title.split(' ');
  // "Drop-down" and "add()" give no order.
  return { verb: /^\w+$/.test(verb) ? verb : '', object: [...termsOf(rest.join(' ')).keys()] };
}
