import { groupBy } from '../../support/collections.js';
import { lineAt, plainText } from '../read/inline.js';
import type { Block, Plan } from '../read/plan.js';
import type { Problem } from './finding.js';

const NUMBER_WORDS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(
  ' ',
);
const QUANTITY =
  /\b([a-z][a-z\d]{0,30}(?:_[a-z\d]{1,30}){1,8}|(?:[a-z-]{3,30} )(?:timeout|limit|threshold|budget|interval|size|ttl|retention))[`*]{0,3}(?: ?[=:] ?| is | of | defaults to | \(default:? )[`*]{0,3}(\d[\d,]{0,15}(?:\.\d+)?) ?(%|(?:ms|s|seconds?|minutes?|hours?|days?|[kmg]b)\b)?(?![\w-])/gi;
/** Words that give a second value a reason: a change, a case or an example. */
const QUALIFIED =
  /→|->|\b(?:from|was|were|previous(?:ly)?|current(?:ly)?|today|old|instead|if|when|with|for|e\.g|example|set|given|overrides?|raised?|lowered|returns?)\b/i;
const COUNTED_LIST = new RegExp(
  String.raw`(?:^|\b(?:the following|these|are|has|have|in) )(\d{1,2}|${NUMBER_WORDS.slice(2).join('|')}) (?:[a-z-]+ ){0,2}[a-z-]+s(?: (?:are|were) [a-z]+)?:$`,
  'i',
);

interface Statement {
  name: string;
  value: string;
  unit: string;
  line: number;
}

export function staleValues(plan: Plan): Problem[] {
  const examples = new Set(plan.units.flatMap(({ tests }) => tests).map(({ line }) => line));
  const statements = plan.blocks
    .filter(({ line, kind, text }) => kind !== 'row' && !examples.has(line) && /\d/.test(text))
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
    if (block.kind === 'heading' || !/:\**$/.test(block.text)) return [];
    const sentence =
      plainText(block.text)
        .split(/[.:;—]\s/)
        .at(-1) ?? '';
    const written = COUNTED_LIST.exec(sentence)?.[1]?.toLowerCase();
    const items = itemsBelow(plan.blocks, index);
    if (written === undefined || items.length < 2) return [];
    const stated = Number(written) || NUMBER_WORDS.indexOf(written);
    const isGrouped =
      stated > items.length && items.some(({ text }) => /^`[^`]+`(?:,| and| \/) `/.test(text));
    if (stated === items.length || isGrouped) return [];
    const title = `The text counts ${stated}, but its list has ${items.length}`;
    const why = 'Either the count is out of date or the list is.';
    return [{ check: 'wrong-count', severity: 'P2', line: block.endLine, title, why }];
  });
}

function statementsOf(block: Block): Statement[] {
  return Array.from(block.text.matchAll(QUANTITY)).flatMap((match) => {
    const [, name = '', number = '', unit = ''] = match;
    const before =
      block.text
        .slice(0, match.index)
        .split(/[.;]\s/)
        .at(-1) ?? '';
    const after = block.text
      .slice(match.index)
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
