import { readFile } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import { holds, withoutCode } from '../read/inline.js';
import type { Plan, Reference } from '../read/plan.js';
import { areRelated, familyOf, readReferences, REQUIREMENT_WORD } from '../read/references.js';
import { knownPaths } from './known-paths.js';
import { resolve } from './links.js';
import type { CheckContext, Problem } from './problem.js';

const ELSEWHERE = /\b(?:origin|plan|brainstorm|upstream|former(?:ly)?|old|was|e\.g)\b|#\d/i;
const SET_ASIDE =
  /~~|^\W*\w+\W+deferred\b|\b(?:deferred|dropped|removed|withdrawn|superseded|out of scope)\W*(?:[.)\]]|$)/i;

/** A requirement that forbids a change is met by doing nothing. */
const RESTRAINT = /\b(?:no|not|never|keep|unchanged|remains?|continues?|stays?)\b/i;

export async function unknownIds(plan: Plan, context: CheckContext): Promise<Problem[]> {
  const unitIds = plan.units.map(({ id }) => id);
  const ownIds = plan.requirements.flatMap(({ id }) => id ?? []);
  const isLocal = ({ line }: Reference): boolean =>
    !ELSEWHERE.test(withoutCode(plan.lines[line - 1] ?? '').replace(/\([^()]*\)/g, ''));
  const units = undefinedAmong(
    plan.units.flatMap((unit) => unit.dependencies),
    unitIds,
  );
  const served = undefinedAmong(
    plan.units.flatMap((unit) => unit.requirements),
    ownIds,
  );
  const inherited = served.length > 0 ? await idsOfSource(plan, context) : [];
  const requirements = served.filter(({ id }) => inherited !== null && !inherited.includes(id));
  const mentions = undefinedAmong(pointersOf(plan), [...unitIds, ...(plan.source ? [] : ownIds)]);
  return [
    ...mentions.filter(isLocal).map((reference) => unknown(reference, 'P2')),
    ...[...units, ...requirements].filter(isLocal).map((reference) => unknown(reference, 'P1')),
  ];
}

/** Only for a plan that traces most of its requirements to units, and so means to trace all. */
export function unservedRequirements(plan: Plan): Problem[] {
  const open = plan.requirements.filter(({ text }) => !SET_ASIDE.test(text));
  if (open.length === 0) return [];
  const served = servedIds(plan);
  const unserved = open.filter(({ id }) => id && !served.some((other) => areRelated(id, other)));
  const servesAll = plan.blocks.some(
    ({ text, line }) =>
      /^\W*requirements\W+all\b/i.test(text) && plan.units.some((unit) => holds(unit, line)),
  );
  if (servesAll || unserved.length * 2 > open.length) return [];
  return unserved.map(({ id, line, text }) => ({
    check: 'unserved-requirement',
    severity: RESTRAINT.test(text) ? 'P3' : 'P2',
    line,
    title: `No unit serves ${id ?? ''}`,
    why: 'The other requirements are traced to units. Name this one in a unit, or defer it.',
  }));
}

function servedIds(plan: Plan): string[] {
  const limits = new Set(plan.scopeLimits.map(({ line }) => line));
  const tracing = plan.blocks.filter(
    ({ line, kind, text }) =>
      limits.has(line) ||
      plan.units.some((unit) => holds(unit, line) || (kind === 'row' && text.includes(unit.id))),
  );
  return unique(
    tracing
      .filter(({ text }) => /[rq]-?\d/i.test(text))
      .flatMap((block) => readReferences(block, REQUIREMENT_WORD))
      .map(({ id }) => id),
  );
}

/** In prose an id may be an example or another document's, so only plain pointers count. */
function pointersOf(plan: Plan): Reference[] {
  return plan.blocks
    .filter(({ text }) => /\b(?:see|per|in|by|after|from) (?:unit |task |u|r)\d/i.test(text))
    .flatMap((block) => {
      const text = withoutCode(block.text).replace(
        /\b(?:see|per|in|by|after|from) ((?:unit |task |u|r)\d+[a-z]?\b)|"[^"\n]*"|\w+/gi,
        (_, id: string | undefined) => id ?? ' ',
      );
      return readReferences({ ...block, text }, 'unit|task|u|r');
    });
}

function undefinedAmong(references: readonly Reference[], ids: readonly string[]): Reference[] {
  const families = new Set(ids.map(familyOf));
  return references.filter(
    ({ id }) => families.has(familyOf(id)) && !ids.some((other) => areRelated(id, other)),
  );
}

/** Null when there is a source document that cannot be read, since it may define any id. */
async function idsOfSource(plan: Plan, { tree }: CheckContext): Promise<string[] | null> {
  if (plan.source === null || !/\.md$/i.test(plan.source.text)) return [];
  const path = resolve(plan, plan.source.text.split(' ').at(-1) ?? '', await knownPaths(tree));
  const text = path === null ? null : await readFile(tree, path);
  if (text === null) return null;
  return text
    .split('\n')
    .flatMap((line) => readReferences({ text: line, line: 1, endLine: 1 }, REQUIREMENT_WORD))
    .map(({ id }) => id);
}

function unknown({ id, line }: Reference, severity: Problem['severity']): Problem {
  const why = 'It may have been renumbered or removed. Name one that exists.';
  return { check: 'unknown-id', severity, line, title: `The plan has no ${id}`, why };
}
