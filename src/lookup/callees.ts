import { referencesIn, type Reference } from '../code/outline.js';
import { groupBy } from '../support/collections.js';
import { SCORES, type Excerpt, type Range } from './excerpt.js';
import type { Focus } from './focus.js';
import type { Library, Wanted } from './library.js';
import { isCommon, isDistinctive } from './names.js';
import { resolve, type Match } from './resolve.js';

const SHORT_FORM_LINES = 12;
const LONG_FORM_LINES = 45;
const MOST_USES = 200;
/** Taken off for a name on an unchanged line, for one that is not called, and so on. */
const DEMOTION = { unchanged: 22, mentioned: 8, bigType: 24, obvious: 32 };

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
    score: score + closeness - penalty,
    anchor,
  });
  const length = endLine - line + 1;
  if (kind === 'type' && length > LONG_FORM_LINES) {
    return {
      excerpts: [excerpt(SCORES.callee - DEMOTION.bigType, [line, signatureEnd])],
      next: [],
    };
  }
  const shortEnd =
    length <= SHORT_FORM_LINES ? endLine : Math.min(signatureEnd, line + SHORT_FORM_LINES);
  const excerpts = [
    excerpt(SCORES.callee, [line, shortEnd]),
    excerpt(SCORES.calleeBody, [line, Math.min(endLine, line + LONG_FORM_LINES)]),
  ];
  if (kind !== 'function' || length > LONG_FORM_LINES) return { excerpts, next: [] };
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
