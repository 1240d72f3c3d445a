import { groupBy } from '../../support/collections.js';
import { countOf, formatNumber, shorten } from '../../support/words.js';
import type { FileCoverage, PersonaChoice } from '../report.js';
import { titled, wrap, type Layout } from './layout.js';
import { plainLine } from './plain-text.js';

const MOST_REASONS = 8;
const MOST_PATHS = 5;
const NAME_LENGTH = 24;

export function bulletLines(items: readonly string[], layout: Layout): string[] {
  return items.flatMap((item) => wrap(item, layout, '  - '));
}

export function titledList(title: string, items: readonly string[], layout: Layout): string[] {
  return titled(title, bulletLines(items, layout), layout);
}

/** Names in one column and reasons in another. */
export function choiceLines(choices: readonly PersonaChoice[], layout: Layout): string[] {
  const nameOf = ({ persona }: PersonaChoice): string => shorten(plainLine(persona), NAME_LENGTH);
  const column = Math.max(0, ...choices.map((choice) => nameOf(choice).length));
  return choices.flatMap((choice) =>
    wrap(choice.reason, layout, `  ${nameOf(choice).padEnd(column)}  `),
  );
}

/** Paths under their reasons. */
export function fileLines(files: readonly FileCoverage[], layout: Layout): string[] {
  const groups = [...groupBy(files, ({ reason }) => reason)];
  const shown = layout.verbose ? groups : groups.slice(0, MOST_REASONS);
  const hidden = groups.slice(shown.length).flatMap(([, group]) => group).length;
  return [
    ...shown.flatMap(([reason, group]) => [
      ...wrap(`${reason} (${countOf(group.length, 'file')})`, layout, '  '),
      ...pathLines(group, layout),
    ]),
    ...moreLine('  ', hidden, layout),
  ];
}

function pathLines(files: readonly FileCoverage[], layout: Layout): string[] {
  const shown = layout.verbose ? files : files.slice(0, MOST_PATHS);
  return [
    ...shown.map(({ path }) => `    ${plainLine(path)}`),
    ...moreLine('    ', files.length - shown.length, layout),
  ];
}

function moreLine(margin: string, count: number, { colours }: Layout): string[] {
  return count === 0 ? [] : [colours.dim(`${margin}… and ${formatNumber(count)} more`)];
}
