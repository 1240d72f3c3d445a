import { sumOf } from '../../support/collections.js';
import { countOf } from '../../support/words.js';
import { fold, joinBlocks } from './blocks.js';

/** The unit of trimming: kept or left out whole, so no fence or tag is ever cut. */
export interface Entry {
  /** Safe Markdown: a list item, a table row or a line. */
  text: string;
  /** Follows `text`, and is given up before any entry of its section is. */
  detail?: string;
}

export interface Section {
  /** The lowest number is kept longest. */
  priority: number;
  /** What an entry is called when some are left out. Its plural must end in a plain "s". */
  noun: string;
  /** Trusted HTML. Neighbours with the same label share one fold; without one it is in view. */
  fold?: string;
  heading?: string;
  /** Stands right above the entries, as a table's head does. */
  lead?: string;
  entries: Entry[];
}

interface Page {
  /** Blocks that are never trimmed while any section remains. */
  opening: string[];
  /** In the order shown. Empty ones are left out. */
  sections: Section[];
  /** What to say when not even the opening fits: ASCII with no markup. */
  lastResort: string;
}

/** How much of a section is shown. */
interface Share {
  section: Section;
  entries: number;
  details: number;
}

export function renderPage(page: Page, maxBytes = Infinity): string {
  const fits = (text: string): boolean => Buffer.byteLength(text) <= maxBytes;
  const render = (pieces: number): string => renderShares(page, shareOut(page.sections, pieces));
  const total = sumOf(page.sections, (each) => each.entries.length + detailsIn(each));
  const whole = render(total);
  if (fits(whole)) return whole;
  if (!fits(render(0))) return page.lastResort.slice(0, Math.max(0, maxBytes));
  let [fitting, tooMany] = [0, total];
  while (tooMany - fitting > 1) {
    const middle = Math.floor((fitting + tooMany) / 2);
    if (fits(render(middle))) fitting = middle;
    else tooMany = middle;
  }
  return render(fitting);
}

function shareOut(sections: readonly Section[], pieces: number): Share[] {
  const shares = sections.map((section) => ({ section, entries: 0, details: 0 }));
  let left = pieces;
  for (const share of shares.toSorted(byPriority)) {
    share.entries = Math.min(left, share.section.entries.length);
    share.details = Math.min(left - share.entries, detailsIn(share.section));
    left -= share.entries + share.details;
  }
  return shares;
}

function renderShares(page: Page, shares: readonly Share[]): string {
  const groups: { label: string | undefined; bodies: string[] }[] = [];
  for (const share of shares.filter(({ entries }) => entries > 0)) {
    const last = groups.at(-1);
    if (last !== undefined && last.label === share.section.fold) last.bodies.push(bodyOf(share));
    else groups.push({ label: share.section.fold, bodies: [bodyOf(share)] });
  }
  const blocks = groups.map(({ label, bodies }) =>
    label === undefined ? joinBlocks(bodies) : fold(label, joinBlocks(bodies)),
  );
  return `${joinBlocks([...page.opening, describeLeftOut(shares), ...blocks])}\n`;
}

function bodyOf({ section, entries, details }: Share): string {
  let detailsLeft = details;
  const lines = section.entries
    .slice(0, entries)
    .flatMap(({ text, detail }) =>
      detail !== undefined && detailsLeft-- > 0 ? [text, detail] : [text],
    );
  const heading = section.heading === undefined ? '' : `**${section.heading}**`;
  const lead = section.lead === undefined ? [] : [section.lead];
  return joinBlocks([heading, [...lead, ...lines].join('\n')]);
}

function describeLeftOut(shares: readonly Share[]): string {
  const parts = shares.toSorted(byPriority).flatMap(({ section, entries, details }) => {
    const missing = section.entries.length - entries;
    const bare = detailsIn({ entries: section.entries.slice(0, entries) }) - details;
    return [
      ...(missing > 0 ? [countOf(missing, section.noun)] : []),
      ...(bare > 0 ? [`the details of ${countOf(bare, section.noun)}`] : []),
    ];
  });
  if (parts.length === 0) return '';
  return `*Left out to fit: ${parts.join(', ')}. The JSON report has everything.*`;
}

function detailsIn({ entries }: Pick<Section, 'entries'>): number {
  return entries.filter(({ detail }) => detail !== undefined).length;
}

function byPriority(first: Share, second: Share): number {
  return first.section.priority - second.section.priority;
}
