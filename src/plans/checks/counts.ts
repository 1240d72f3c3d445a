import { lineAt, ownWords, withoutAsides, withoutMarkup } from '../read/inline.js';
import type { Block, Plan } from '../read/plan.js';
import { idOf } from '../read/references.js';
import type { Problem } from './problem.js';

const NUMBER_WORDS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(
  ' ',
);
const NUMBER = String.raw`(?<![\w#$./–-])(?:[2-9]|1\d|${NUMBER_WORDS.slice(2).join('|')})(?= )`;
const COUNTED_THINGS = new RegExp(
  String.raw`(${NUMBER}) (?:[a-z/-]+ ){0,3}?[a-z-]+[^s\W]s\b`,
  'gi',
);
/** After these a number is a name, a bound or a part, and no promise about the list. */
const NOT_A_COUNT =
  /\b(?:phase|step|stage|unit|tier|round|option|section|level|story|task|part|version|least|most|up to|than|of|all|both|first|last|other|top|across|between|from|for|after|every|per|when|if|and|or|with these)(?: the| these)? $/i;
/** One item for several things: "`a` and `b`", "Paths B and C". */
const GROUPED = /^\W*(?:`[^`]+`(?:,| and| \/) `|\w+s [A-Z\d]+(?:,| and) [A-Z\d]+\b)/;
const UNIT_COUNT = new RegExp(
  String.raw`(?:^|\. )(?:we|th(?:is|e) (?:plan|work|implementation|rollout))\b[a-z ]{0,30}? (?:in|into|has|takes|consists of) (${NUMBER}) (unit|step|phase|task)s[.:,]`,
  'i',
);
const MEASURE = /\b(?:second|minute|hour|day|week|month|year|time|line|token|character)s$/i;

export function wrongCounts(plan: Plan): Problem[] {
  return plan.blocks.flatMap((block, index) => {
    if (block.kind === 'heading' || !/:\**$/.test(block.text.slice(-4))) return [];
    const [stated, ...others] = countsOf(block.text);
    if (stated === undefined || others.length > 0) return [];
    const items = itemsBelow(plan, index);
    const isGrouped = items.some(({ text }) => GROUPED.test(text));
    if (items.length < 2 || stated === items.length || (isGrouped && stated > items.length))
      return [];
    // A count that is far off is about something else than the list.
    if (Math.abs(stated - items.length) > Math.max(1, stated / 3)) return [];
    const title = `The text counts ${stated}, but its list has ${items.length}`;
    const why = 'Either the count is out of date or the list is.';
    return [{ check: 'wrong-count', severity: 'P2', line: block.endLine, title, why }];
  });
}

/** "We ship this in four phases", in a plan of three. */
export function wrongUnitCounts({ blocks, units }: Plan): Problem[] {
  const opening = blocks.filter(({ line }) => line < (units[0]?.line ?? 0));
  // Where there is a unit 0 or a unit 2b, there is more than one way to count.
  if (units.some(({ id }) => !/^\D+[1-9]\d*$/.test(id))) return [];
  return opening.flatMap((block) => {
    const match = UNIT_COUNT.exec(ownWords(block.text));
    const [, written = '', word = ''] = match ?? [];
    if (match === null || units[0]?.id !== idOf(word, '1')) return [];
    if (numberOf(written) === units.length) return [];
    const title = `The text counts ${numberOf(written)} ${word}s, but the plan has ${units.length}`;
    const why = 'Either the count is out of date or the plan is.';
    return [{ check: 'wrong-count', severity: 'P2', line: lineAt(block, match.index), title, why }];
  });
}

function numberOf(written: string): number {
  return Number(written) || NUMBER_WORDS.indexOf(written.toLowerCase());
}

/** What the sentence that introduces a list says there are so many of. */
function countsOf(text: string): number[] {
  const sentence =
    withoutMarkup(withoutAsides(text))
      .replace(/\s+/g, ' ')
      .split(/[.:;] /)
      .at(-1) ?? '';
  return Array.from(sentence.matchAll(COUNTED_THINGS))
    .filter((match) => !NOT_A_COUNT.test(sentence.slice(0, match.index)) && !MEASURE.test(match[0]))
    .map(([, written = '']) => numberOf(written));
}

function itemsBelow({ blocks, lines }: Plan, index: number): Block[] {
  const [owner, ...rest] = blocks.slice(index);
  if (owner === undefined || rest[0]?.kind !== 'item' || rest[0].line > owner.endLine + 2)
    return [];
  // Code and rules are not blocks, but at the margin they end a list too.
  const isCutOff = ({ line }: Block, position: number): boolean =>
    lines.slice(rest[position - 1]?.endLine ?? line, line - 1).some((text) => /^[^\s>]/.test(text));
  const end = rest.findIndex(
    (block, position) =>
      block.kind === 'heading' || block.depth <= owner.depth || isCutOff(block, position),
  );
  return rest
    .slice(0, end === -1 ? undefined : end)
    .filter(({ kind, depth }) => kind === 'item' && depth === owner.depth + 1);
}
