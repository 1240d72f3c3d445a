import { countOf } from '../../src/support/words.js';
import type { ArmFigures, Comparison } from './compare.js';
import { nameOf } from './load-cases.js';
import { alignColumns, showRatio } from './results.js';

const share = (part: number, whole: number) => showRatio(whole === 0 ? null : part / whole);
const withShare = (part: number, whole: number) => `${part} (${share(part, whole)})`;

/** A heading for the table by arm, a short one for the table by case, and the cell. */
const MEASURES: [string, string, (arm: ArmFigures) => string | number][] = [
  ['Known defects found', 'Known', (arm) => `${arm.knownFound} of ${arm.knownDefects}`],
  ['Distinct defects worth fixing', 'Defects', (arm) => arm.worthFixing],
  ['  found by this arm only', 'Only', (arm) => arm.onlyHere],
  ['P0 to P2 comments', 'P0-P2', (arm) => arm.comments],
  ['  distinct and worth fixing', 'Good', (arm) => withShare(arm.goodComments, arm.comments)],
  ['  repeats', 'Repeats', (arm) => withShare(arm.repeats, arm.comments)],
  ['Minor remarks', 'Minor', (arm) => arm.minor],
  ['Wrong findings', 'Wrong', (arm) => arm.wrong],
  ['Findings with a fix', 'Fix', (arm) => withShare(arm.withFix, arm.findings)],
  [
    'Billed input tokens a review',
    'Billed',
    (arm) => Math.round(arm.billedInputTokens / arm.cases).toLocaleString('en-US'),
  ],
];

export function showComparison({ overall, cases, leftOut }: Comparison) {
  const problems = leftOut.flatMap((each) =>
    each.problems.map((text) => `${nameOf(each)} is not judged: ${text}`),
  );
  const tables = cases.length === 0 ? [] : [showByCase(cases), showByArm(overall, cases.length)];
  return [...tables, problems]
    .filter((rows) => rows.length > 0)
    .map((rows) => rows.join('\n'))
    .join('\n\n');
}

function showByCase(cases: Comparison['cases']) {
  return alignColumns([
    ['Pull request', 'Arm', ...MEASURES.map(([, heading]) => heading)],
    ...cases.flatMap((each) =>
      each.figures.map((arm) => [
        nameOf(each),
        arm.name,
        ...MEASURES.map(([, , cell]) => `${cell(arm)}`),
      ]),
    ),
  ]);
}

function showByArm(arms: ArmFigures[], cases: number) {
  const rows = [
    [`Model-labelled, ${countOf(cases, 'pull request')}`, ...arms.map(({ name }) => name)],
    ...MEASURES.map(([heading, , cell]) => [heading, ...arms.map((arm) => `${cell(arm)}`)]),
    ...['triage', 'review', 'verify'].map((role) => [
      `  ${role}`,
      ...arms.map((arm) => share(arm.billedByRole[role] ?? 0, arm.billedInputTokens)),
    ]),
  ];
  return alignColumns(rows, 1);
}
