import type { Plan, Unit } from '../src/plans/read/plan.js';

export type Pick = <Item>(items: readonly Item[]) => Item;
/** Edits the lines in place. False when the plan has no place for this defect. */
type Plant = (plan: Plan, lines: string[], pick: Pick) => unknown;

const openUnits = (plan: Plan) => plan.units.filter(({ isDone }) => !isDone);
const append = (lines: string[], line: number, text: string) => (lines[line - 1] += text);

/** Puts text after one of the plan's own paragraphs. */
const inProse =
  (...texts: string[][]): Plant =>
  (plan, lines, pick) => {
    const places = plan.blocks.filter(({ kind, depth }) => kind === 'paragraph' && depth === 0);
    if (places.length === 0) return false;
    return pick(texts).map((text) => append(lines, pick(places).endLine, `\n\n${text}\n\nSo.\n`));
  };

const inUnit =
  (
    suits: (unit: Unit) => unknown,
    edit: (unit: Unit, ...rest: Parameters<Plant>) => unknown,
  ): Plant =>
  (plan, lines, pick) => {
    const units = openUnits(plan).filter(suits);
    return units.length > 0 && edit(pick(units), plan, lines, pick);
  };

function prependValue(lines: string[], unit: Unit, label: RegExp, value: string) {
  const at = lines.findIndex(
    (text, index) => index >= unit.line && index < unit.endLine && label.test(text),
  );
  return (
    at >= 0 && (lines[at] = lines[at]!.replace(label, `$& ${value},`).replace(/, none\b/i, ''))
  );
}
const COUNTS = ['', '', 'two', 'three', 'four', 'five', 'six'];

/** Counted from the text, so that the reader under test has no say in where defects go. */
function itemsAfter(lines: readonly string[], line: number): number {
  const below = lines.slice(line).filter((text) => text.trim() !== '');
  const indent = below[0]?.search(/\S/) ?? 0;
  const outer = below.filter((text) => text.search(/\S/) <= indent);
  const end = outer.findIndex((text) => !/^(?:[-*+]|\d+[.)]) /.test(text.slice(indent)));
  return end === -1 ? outer.length : end;
}

const DEPENDENCIES = /\*\*Dependencies:\*\*/;

/** By the check that should catch it, then the kind of defect. */
export const DEFECTS: Record<string, Plant> = {
  'broken-link: file': inProse(
    ['See [the notes](../notes/rollout.md).'],
    ['![flow](img/flow.png)'],
  ),
  'broken-link: anchor': inProse(['See [the rollout](#staged-rollout-order).']),
  'unknown-id: unit': inUnit(Boolean, (unit, _plan, lines) =>
    prependValue(lines, unit, DEPENDENCIES, unit.id.replace(/\d.*/, '41')),
  ),
  'unknown-id: requirement': inUnit(
    (unit) => unit.requirements.length,
    (unit, _plan, lines) => prependValue(lines, unit, /\*\*Requirements:\*\*/, 'R97'),
  ),
  'missing-file': inUnit(
    (unit) => unit.files.some(({ action }) => action === 'modify'),
    (unit, _plan, lines, pick) => {
      const { path, line } = pick(unit.files.filter(({ action }) => action === 'modify'));
      return (lines[line - 1] = lines[line - 1]!.replace(
        path,
        path.replace(/(\.\w+|\/)?$/, '-old$1'),
      ));
    },
  ),
  'stale-value': inProse(
    ['`MAX_BATCH` is 20.', 'The worker reads `MAX_BATCH = 50`.'],
    ['The upload timeout is 30 seconds.', 'Keep an upload timeout of 45s.'],
    ['`retry_count` defaults to 3.', 'It honours `retry_count` (default 5).'],
  ),
  'wrong-count': (plan, lines, pick) => {
    // A longer list is a defect only where the number counted its items to begin with.
    const leads = plan.blocks.filter(({ text, kind, endLine }) => {
      const word = /\b(two|three|four|five|six) [^.:]*:\**$/i.exec(text)?.[1]?.toLowerCase();
      return kind === 'paragraph' && word && word === COUNTS[itemsAfter(lines, endLine)];
    });
    if (leads.length === 0) return false;
    const { line, depth } = plan.blocks[plan.blocks.indexOf(pick(leads)) + 1]!;
    return depth > 0 && (lines[line - 1] += `\n${lines[line - 1]}`);
  },
  'dependency-cycle': inUnit(
    (unit) => unit.dependencies.length,
    (unit, plan, lines, pick) => {
      const { id } = pick(unit.dependencies);
      const needed = plan.units.find((other) => other.id === id);
      return needed !== undefined && prependValue(lines, needed, DEPENDENCIES, unit.id);
    },
  ),
  'unserved-requirement': (plan, lines, pick) =>
    plan.units.some((unit) => unit.requirements.length) &&
    plan.requirements.length > 0 &&
    append(lines, pick(plan.requirements).endLine, '\n- R98. Exports are kept for a month.'),
  'unverifiable-unit': inUnit(
    (unit) => unit.verification.length,
    (unit, _plan, lines) => {
      const start = lines.findIndex(
        (text, index) => index >= unit.line && /^\W*(?:test|verif)/i.test(text),
      );
      return lines.fill('', start, unit.endLine);
    },
  ),
  'oversized-unit': inUnit(Boolean, (unit, _plan, lines) =>
    prependValue(
      lines,
      unit,
      /\*\*Files:\*\*/,
      Array.from({ length: 16 }, (_, index) => `\`src/part-${index}.ts\``).join(', '),
    ),
  ),
  placeholder: inProse(
    ['**Owner:** TBD'],
    ['TODO: describe the rollback.'],
    ['The retention period is to be determined.'],
    ['Accounts sign in by [NEEDS CLARIFICATION: which method?]'],
  ),
  'open-question': (plan, lines) =>
    plan.units.length > 0 && lines.push('', '## Open Questions', '', '- Who pays for storage?'),
  'revision-history': (plan, lines, pick) =>
    lines.push(
      `\n## ${pick(['Revision History', 'Changelog', 'Review log'])}\n`,
      ...Array.from(
        { length: Math.ceil(plan.text.length / 200) },
        (_, index) => `- Round ${index}: ${'reworded the approach after review, '.repeat(3)}again.`,
      ),
    ),
  'expired-fact': inProse(
    ['The API allows 60 calls a minute (verified 2024-01-05).'],
    ['The price holds, valid until 2025-06-30.'],
  ),
};
