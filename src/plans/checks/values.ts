import { groupBy } from '../../support/collections.js';
import { lineAt } from '../read/inline.js';
import type { Block, Plan } from '../read/plan.js';
import type { Problem } from './problem.js';

const QUANTITY =
  /\b([a-z][a-z\d]{0,30}(?:_[a-z\d]{1,30}){1,8}|(?:[a-z-]{3,30} )(?:timeout|limit|threshold|budget|interval|size|ttl|retention))[`*]{0,3}(?: ?[=:] ?| is | of | defaults to | \(default:? )[`*]{0,3}(\d[\d,]{0,15}(?:\.\d+)?) ?(%|(?:ms|s|seconds?|minutes?|hours?|days?|[kmg]b)\b)?(?![\w-])/gi;
const MAY_STATE_VALUE = /(?:[=:]|is|of|to|default) ?[`*]{0,3}\d/i;
/** Words that give a second value a reason: a change, a case or an example. */
const QUALIFIED =
  /→|->|\b(?:from|was|were|previous(?:ly)?|current(?:ly)?|today|old|instead|if|when|with|for|e\.g|example|given|overrides?|raised?|lowered|returns?)\b/i;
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
