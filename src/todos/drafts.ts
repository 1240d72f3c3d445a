import { editsOf } from '../findings/edits.js';
import type { Finding } from '../findings/finding.js';
import { assignIds, digestQuote } from '../findings/identity.js';
import { otherLocations } from '../findings/places.js';
import type { Plan, Unit } from '../plans/read/plan.js';
import { codeBlock, codeSpan, languageOf } from '../report/markdown/code.js';
import { renderEdits } from '../report/markdown/edits.js';
import { safeMarkdown } from '../report/markdown/safe-text.js';
import { describeLocation, describePlaces, lineRange } from '../report/wording.js';
import { shorten } from '../support/words.js';
import type { Origin, Todo } from './todo.js';

const PRIORITIES = { P0: 'p1', P1: 'p1', P2: 'p2', P3: 'p3' } as const;
const ACTIONS: Readonly<Record<Finding['route'], string>> = {
  auto: 'Apply the proposed fix. It changes no intent.',
  confirm: 'Have the owner of this code approve the proposed fix, then apply it.',
  manual: 'Work out the fix. A proposed solution is only a starting point.',
  advisory: 'Decide whether this is worth changing.',
};

/** A todo that is not written yet. Its sections are Markdown. */
export interface Draft {
  id: number;
  title: string;
  priority: string;
  tags: string[];
  dependencies: number[];
  origin: Origin;
  problem: string;
  findings: string;
  solutions: string;
  action: string;
  criteria: string[];
}

export type TodoFinding = Omit<Finding, 'references' | 'standing' | 'verification' | 'blocking'>;

/** A draft for each finding that has no todo yet, even under other words or on other lines. */
export function draftsForFindings(
  findings: readonly TodoFinding[],
  existing: readonly Todo[],
  firstId: number,
): Draft[] {
  const known = existing.flatMap(({ origin }) => (origin !== null && 'id' in origin ? origin : []));
  const ids = assignIds(findings, known);
  return findings
    .filter((finding) => !known.some(({ id }) => id === ids.get(finding)))
    .map((finding, index) =>
      draftForFinding({ ...finding, id: ids.get(finding) ?? '' }, firstId + index),
    );
}

function draftForFinding(finding: TodoFinding, todoId: number): Draft {
  const { id, file, line, endLine, side, title, why, quote, reviewers } = finding;
  const place = `${codeSpan(`${file}:${lineRange(finding)}`)}${side === 'old' ? ' (removed lines)' : ''}`;
  return {
    id: todoId,
    title,
    priority: PRIORITIES[finding.severity],
    tags: ['code-review', ...reviewers],
    dependencies: [],
    origin: {
      id,
      file,
      line,
      endLine,
      side,
      quoteDigest: digestQuote(quote),
      title,
      why: shorten(why, 300),
    },
    problem: safeMarkdown(why),
    findings: `${finding.severity} at ${place}:\n\n${codeBlock(quote, languageOf(file))}${listOtherPlaces(finding)}`,
    solutions: describeFix(finding),
    action: ACTIONS[finding.route],
    criteria: ['The failure in the problem statement can no longer happen', 'The tests pass'],
  };
}

function describeFix(finding: TodoFinding): string {
  const { file, fix, edits } = finding;
  if (edits) return `Make this whole change:\n\n${renderEdits(editsOf(finding))}`;
  if (fix === null) return 'The review offers no patch. The problem statement names the remedy.';
  return fix === ''
    ? 'Delete those lines.'
    : `Replace those lines with:\n\n${codeBlock(fix, languageOf(file))}`;
}

/** A draft for each unit that is not done and has no todo yet. Dependencies become todo ids. */
export function draftsForPlan(plan: Plan, existing: readonly Todo[], firstId: number): Draft[] {
  const ids = new Map(
    existing.flatMap(({ id, origin }): [string, number][] =>
      origin !== null && 'plan' in origin && origin.plan === plan.path ? [[origin.unit, id]] : [],
    ),
  );
  const units = plan.units.filter(({ id, isDone }) => !isDone && !ids.has(id));
  units.forEach((unit, index) => ids.set(unit.id, firstId + index));
  return units.map((unit, index) => ({
    ...describeUnit(unit, plan),
    id: firstId + index,
    dependencies: unit.dependencies.flatMap(({ id }) => ids.get(id) ?? []),
  }));
}

function describeUnit(unit: Unit, plan: Plan): Omit<Draft, 'id' | 'dependencies'> {
  const checks = [...unit.verification, ...unit.tests].map(({ text }) => text.replace(/\s+/g, ' '));
  const files = unit.files.map(
    ({ path, action }) => `- ${codeSpan(path)}${action === 'unstated' ? '' : ` (${action})`}`,
  );
  const quoted = plan.lines
    .slice(unit.line - 1, unit.endLine)
    .join('\n')
    .trim();
  return {
    title: unit.title || unit.id,
    priority: 'p2',
    tags: ['plan'],
    origin: { plan: plan.path, unit: unit.id },
    problem: `${unit.id} of ${codeSpan(`${plan.path}:${unit.line}`)} is not built yet.`,
    findings: files.join('\n') || 'The unit names no files.',
    solutions: quoted.replace(/^/gm, '> ').replace(/ +$/gm, ''),
    action: 'Build the unit as the plan describes it, once its dependencies are complete.',
    criteria: checks.length > 0 ? checks : ['The unit does what the plan says'],
  };
}

function listOtherPlaces(finding: TodoFinding): string {
  const others = otherLocations(finding).map((place) => `- ${codeSpan(describeLocation(place))}`);
  return others.length === 0 ? '' : `\n\n${describePlaces(finding)}:\n\n${others.join('\n')}`;
}
