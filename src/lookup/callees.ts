import { referencesIn, type Reference } from '../code/outline.js';
import { groupBy } from '../support/collections.js';
import { SCORES, type Excerpt, type Range } from './excerpt.js';
import type { Focus } from './focus.js';
import type { Library, Wanted } from './library.js';
import { isCommon, isDistinctive } from './names.js';
import { resolve, type Match } from './resolve.js';

/** In lines. A definition is shown whole or by its signature: its end decides as often as its start. */
const LONGEST = { short: 30, long: 80, signature: 12 };
const MOST_USES = 200;
/** Taken off for a name on an unchanged line, for one that is not called, and so on. */
const DEMOTION = { unchanged: 22, mentioned: 8, signatureOnly: 12, obvious: 32 };

/** Excerpts, and the code in them whose own neighbours make the next level. */
export interface Found {
  excerpts: Excerpt[];
  next: Focus[];
}

/** The names whose definitions lie in files that must first be found. */
export function wantedCallees({ file }: Focus, uses: readonly Reference[]): Wanted[] {
  const own = new Set(file.outline.definitions.map(({ name }) => name));
  return uses
    .filter(({ name }) => !isCommon(name) && !own.has(name))
    .filter(
      ({ name, isCall }) =>
        isCall ||
        /^[A-Z]/.test(name) ||
        (isDistinctive(name) && file.outline.imported.has(name.toLowerCase())),
    )
    .map(({ name }) => ({ name, from: file.path, seeks: 'definitions' }));
}

export function findCallees(library: Library, focus: Focus): Found[] {
  const all = [...focus.uses, ...focus.otherUses].slice(0, MOST_USES);
  const changed = new Set(focus.uses);
  return [...groupBy(all, ({ qualifier, name }) => `${qualifier ?? '-'}.${name}`).values()].flatMap(
    (same) => {
      const use = same.find(({ isCall }) => isCall) ?? same[0];
      const match = use && resolve(library, focus.file, use);
      if (!match || encloses(match, focus)) return [];
      const demotion =
        (same.some((each) => changed.has(each)) ? 0 : DEMOTION.unchanged) +
        (use.isCall ? 0 : DEMOTION.mentioned) +
        (isObvious(match) ? DEMOTION.obvious : 0);
      return [describeCallee(match, focus, focus.penalty + demotion)];
    },
  );
}

/** What the change no longer calls, as it stands now: whatever that did is no longer done. */
export function findDropped(library: Library, focus: Focus): Excerpt[] {
  return findCallees(library, focus)
    .flatMap(({ excerpts }) => excerpts)
    .map((excerpt) => ({ ...excerpt, name: `${excerpt.name}, whose call is removed` }));
}

/** An accessor or a logger tells nothing that its name does not. */
function isObvious({ definition: { name, kind, signatureEnd, endLine } }: Match): boolean {
  if (kind === 'value') return /^_?log(?:ger)?$/i.test(name);
  return /^(?:get|set|is)[A-Z]/.test(name) && endLine - signatureEnd <= 2;
}

function encloses({ file, definition }: Match, focus: Focus): boolean {
  const line = focus.definition?.line ?? 0;
  return file === focus.file && definition.line <= line && line <= definition.endLine;
}

function describeCallee(
  { file, definition, closeness }: Match,
  { anchor }: Focus,
  penalty: number,
): Found {
  const { name, kind, line, signatureEnd, endLine } = definition;
  const excerpt = (score: number, range: Range): Excerpt => ({
    path: file.path,
    ranges: [range],
    relation: 'defines',
    name,
    endLine,
    score: score + closeness - penalty,
    anchor,
  });
  const length = endLine - line + 1;
  const whole = excerpt(length <= LONGEST.short ? SCORES.callee : SCORES.longCallee, [
    line,
    endLine,
  ]);
  const signature = excerpt(SCORES.callee - DEMOTION.signatureOnly, [
    line,
    Math.min(signatureEnd, line + LONGEST.signature),
  ]);
  // The first line of a type or a value says no more than its name.
  const excerpts = [
    ...(length <= LONGEST.long ? [whole] : []),
    ...(kind === 'function' ? [signature] : []),
  ];
  if (kind !== 'function' || length > LONGEST.short) return { excerpts, next: [] };
  const uses = referencesIn(file.outline, definition).filter(({ isCall }) => isCall);
  const next: Focus = {
    file,
    definition,
    contract: 'kept',
    uses,
    otherUses: [],
    anchor,
    penalty: penalty + SCORES.secondLevel,
  };
  return { excerpts, next: [next] };
}
