import { groupBy } from '../../support/collections.js';
import { lineAt, plainText, withoutAsides } from '../read/inline.js';
import type { Block, Plan } from '../read/plan.js';
import type { Problem } from './finding.js';

const NUMBER_WORDS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(
  ' ',
);
const QUANTITY =
  /\b([a-z][a-z\d]{0,30}(?:_[a-z\d]{1,30}){1,8}|(?:[a-z-]{3,30} )(?:timeout|limit|threshold|budget|interval|size|ttl|retention))[`*]{0,3}(?: ?[=:] ?| is | of | defaults to | \(default:? )[`*]{0,3}(\d[\d,]{0,15}(?:\.\d+)?) ?(%|(?:ms|s|seconds?|minutes?|hours?|days?|[kmg]b)\b)?(?![\w-])/gi;
const MAY_STATE_VALUE = /(?:[=:]|is|of|to|default) ?[`*]{0,3}\d/i;
/** Words that give a second value a reason: a change, a case or an example. */
const QUALIFIED =
  /→|->|\b(?:from|was|were|previous(?:ly)?|current(?:ly)?|today|old|instead|if|when|with|for|e\.g|example|set|given|overrides?|raised?|lowered|returns?)\b/i;
const NUMBER = String.raw`(?<![\w#./–-])(?:[2-9]|1\d|${NUMBER_WORDS.slice(2).join('|')})(?= )`;
const COUNTED_THINGS = new RegExp(
  String.raw`(${NUMBER}) (?:[a-z/-]+ ){0,3}?[a-z-]+[^s\W]s\b`,
  'gi',
);
/** After these a number is a name, a bound or a part, and no promise about the list. */
const NOT_A_COUNT =
  /\b(?:phase|step|stage|unit|tier|round|option|section|level|least|most|up to|than|of|all|both|first|last|other|top|across|between|from|for|after|every|per|when|if|and|or)(?: the| these)? $/i;
const MEASURE = /\b(?:second|minute|hour|day|week|month|year|time|line|token|character)s$/i;

/** How far from a value, in characters, its sentence is read. */
const REACH = 300;

interface Statement {
  name: string;
  value: string;
  unit: string;
  line: number;
}

export function staleValues(plan: Plan): Problem[] {
  const examples = new Set(plan.units.flatMap(({ tests }) => tests).map(({ line }) => line));
  const statements = plan.blocks
    .filter(
      ({ line, kind, text }) =>
        kind !== 'row' && !(kind === 'item' && examples.has(line)) && MAY_STATE_VALUE.test(text),
    )
    .flatMap(statementsOf);
  const groups = groupBy(statements, ({ name, unit }) => `${name.toLowerCase()} ${unit}`);
  return [...groups.values()].flatMap(([first, ...rest]) => {
    const other = rest.find(({ value }) => value !== first?.value);
    if (first === undefined || other === undefined || other.line === first.line) return [];
    const title = `${other.name} has two values`;
    const why = `It is ${first.value} on line ${first.line} and ${other.value} here.`;
    return [{ check: 'stale-value', severity: 'P2', line: other.line, title, why }];
  });
}

export function wrongCounts(plan: Plan): Problem[] {
  return plan.blocks.flatMap((block, index) => {
    if (block.kind === 'heading' || !/:\**$/.test(block.text.slice(-4))) return [];
    const [stated, ...others] = countsOf(block.text);
    if (stated === undefined || others.length > 0) return [];
    const items = itemsBelow(plan.blocks, index);
    const isGrouped = items.some(({ text }) => /^\W*`[^`]+`(?:,| and| \/) `/.test(text));
    if (items.length < 2 || stated === items.length || (isGrouped && stated > items.length))
      return [];
    // A count that is far off is about something else than the list.
    if (Math.abs(stated - items.length) > Math.max(1, stated / 3)) return [];
    const title = `The text counts ${stated}, but its list has ${items.length}`;
    const why = 'Either the count is out of date or the list is.';
    return [{ check: 'wrong-count', severity: 'P2', line: block.endLine, title, why }];
  });
}

/** What the sentence that introduces a list says there are so many of. */
function countsOf(text: string): number[] {
  const sentence =
    plainText(withoutAsides(text))
      .replace(/\s+/g, ' ')
      .split(/[.:;] /)
      .at(-1) ?? '';
  return Array.from(sentence.matchAll(COUNTED_THINGS))
    .filter((match) => !NOT_A_COUNT.test(sentence.slice(0, match.index)) && !MEASURE.test(match[0]))
    .map(([, written = '']) => Number(written) || NUMBER_WORDS.indexOf(written.toLowerCase()));
}

function statementsOf(block: Block): Statement[] {
  return Array.from(block.text.matchAll(QUANTITY)).flatMap((match) => {
    const [from, to] = [Math.max(0, match.index - REACH), match.index + REACH];
    const [, name = '', number = '', unit = ''] = match;
    const before =
      block.text
        .slice(from, match.index)
        .split(/[.;]\s/)
        .at(-1) ?? '';
    const after = block.text
      .slice(match.index, to)
      .split(/[.;]\s/, 1)
      .join('');
    const value = String(Number(number.replaceAll(',', '')));
    // 0 and 1 are the two states of a switch, and "the limit" names nothing.
    if (/^[01]$/.test(value) || /^(?:the|its|this|that|and) /i.test(name)) return [];
    if (QUALIFIED.test(before + after)) return [];
    const measure = unit.toLowerCase().slice(0, 2).replace('se', 's');
    return [{ name, value, unit: measure, line: lineAt(block, match.index) }];
  });
}

function itemsBelow(blocks: readonly Block[], index: number): Block[] {
  const [owner, ...rest] = blocks.slice(index);
  if (owner === undefined || rest[0]?.kind !== 'item' || rest[0].line > owner.endLine + 2)
    return [];
  const end = rest.findIndex(({ kind, depth }) => kind === 'heading' || depth <= owner.depth);
  return rest
    .slice(0, end === -1 ? undefined : end)
    .filter(({ kind, depth }) => kind === 'item' && depth === owner.depth + 1);
}
