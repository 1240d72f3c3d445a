import type { Claim } from '../../findings/finding.js';
import { significantWords } from '../../findings/same-meaning.js';

const OPPOSITES: readonly [RegExp, RegExp][] = [
  [/^(?:add|keep|restore|introduce)$/, /^(?:remove|drop|delete)$/],
  [/^(?:extract|split)$/, /^(?:inline|merge)$/],
  [/^(?:increase|raise|lengthen)$/, /^(?:decrease|lower|reduce|shorten)$/],
  [/^enable$/, /^disable$/],
];

/** Whether two reviewers' titles order opposite things for one object: "Add X", "Remove X". */
export function giveOppositeAdvice(first: Claim, second: Claim): boolean {
  if (first.reviewers.some((name) => second.reviewers.includes(name))) return false;
  const [one, other] = [splitOrder(first.title), splitOrder(second.title)];
  const isOpposed = OPPOSITES.some(
    ([pro, contra]) =>
      (pro.test(one.verb) && contra.test(other.verb)) ||
      (contra.test(one.verb) && pro.test(other.verb)),
  );
  const shared = [...one.object].filter((word) => other.object.has(word)).length;
  // Neighbouring findings often share a word, such as a variable's name, and are still two.
  return isOpposed && shared > 0 && shared * 2 >= Math.max(one.object.size, other.object.size);
}

function splitOrder(title: string): { verb: string; object: Set<string> } {
  const [verb = '', ...rest] = title.split(' ');
  return { verb: verb.toLowerCase(), object: significantWords(rest.join(' ')) };
}
