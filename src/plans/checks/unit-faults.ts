import { unique } from '../../support/collections.js';
import { labelOf } from '../read/inline.js';
import type { Plan, Unit } from '../read/plan.js';
import { needsOf, reachableFrom } from '../result/dependencies.js';
import type { Problem } from './problem.js';

const MOST_FILES = 15;
const SPEAKS_OF_PROOF = /^\W*(?:verif|validat|test|acceptance|assert|confirm|done when|check)/i;
const PROOF_LABEL = /verif|validat|test|acceptance|criteria|done/i;
const PROOF_LINE = /^\W*(?:(?:x\W+)?step [\d.]+\W+)?(?:verif|tests?\b|expected\W*:|run\b.*\btest)/i;

export function dependencyCycles(plan: Plan): Problem[] {
  const needs = needsOf(plan);
  const reach = new Map(plan.units.map(({ id }) => [id, reachableFrom(id, needs)]));
  return plan.units.flatMap((unit) => {
    const members = plan.units
      .map(({ id }) => id)
      .filter((id) => reach.get(unit.id)?.has(id) && reach.get(id)?.has(unit.id));
    if (members[0] !== unit.id) return [];
    const line = unit.dependencies.find(({ id }) => members.includes(id))?.line ?? unit.line;
    const title =
      members.length === 1
        ? `${unit.id} depends on itself`
        : `${members.join(', ')} depend on each other`;
    const why = 'No order of work meets these dependencies. Drop one, or join the units.';
    return [{ check: 'dependency-cycle', severity: 'P1', line, title, why }];
  });
}

/** A plan may verify everything in one place, so a unit is measured against its neighbours. */
export function unverifiableUnits(plan: Plan): Problem[] {
  const lacking = plan.units.filter((unit) => !isVerifiable(plan, unit));
  const stating = plan.units.filter((unit) => unit.tests.length + unit.verification.length > 0);
  const isAllLacking = lacking.length === plan.units.length;
  const isDetailed = plan.units.every(({ files }) => files.length > 0);
  const hasNoProof = !plan.blocks.some(
    (block) => block.kind !== 'item' && PROOF_LABEL.test(labelOf(block)?.label ?? ''),
  );
  if (stating.length * 2 < plan.units.length && !(isDetailed && hasNoProof && isAllLacking))
    return [];
  return lacking.map(({ id, line }) => ({
    check: 'unverifiable-unit',
    severity: 'P2',
    line,
    title: `${id} has no tests and no verification`,
    why: 'Nothing says how to tell that it is done. Name a test or an outcome to observe.',
  }));
}

export function oversizedUnits(plan: Plan): Problem[] {
  return plan.units.flatMap(({ id, line, files }) => {
    const written = files.filter(({ action }) => action !== 'read' && action !== 'delete');
    const count = unique(written.map(({ path }) => path)).length;
    if (count <= MOST_FILES) return [];
    const why = `More than ${MOST_FILES} files are hard to review as one change. Split the unit.`;
    return [
      { check: 'oversized-unit', severity: 'P2', line, title: `${id} changes ${count} files`, why },
    ];
  });
}

function isVerifiable(plan: Plan, unit: Unit): boolean {
  return (
    unit.isDone ||
    unit.tests.length + unit.verification.length > 0 ||
    SPEAKS_OF_PROOF.test(unit.title) ||
    /(?<!and |\+ )\b(?:verification|validation|test)$|\bresearch$/i.test(unit.title) ||
    /\b(?:removed|dropped|withdrawn|merged|folded|superseded)\b/i.test(unit.title) ||
    plan.lines.slice(unit.line, unit.endLine).some((text) => PROOF_LINE.test(text))
  );
}
