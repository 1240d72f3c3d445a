import { isAtLeast } from '../../src/findings/severity.js';
import { chargeFor } from '../../src/model/usage.js';
import { groupBy, sumOf, unique } from '../../src/support/collections.js';
import type { BilledCall, JudgedFinding, Judgement } from './judge.js';

export type Comparison = ReturnType<typeof compareArms>;
export type ArmFigures = ReturnType<typeof figuresOf>;

/** A case counts for every arm or for none, so that all are measured on the same ones. */
export function compareArms(judgements: Judgement[]) {
  const judged = judgements.filter(({ problems }) => problems.length === 0);
  const names = unique(judged.flatMap(({ arms }) => arms.map(({ name }) => name)));
  return {
    overall: names.map((name) => figuresOf(name, judged)),
    cases: judged.map((each) => ({
      ...each,
      figures: names.map((name) => figuresOf(name, [each])),
    })),
    leftOut: judgements.filter((each) => !judged.includes(each)),
  };
}

function figuresOf(name: string, judgements: Judgement[]) {
  const cases = judgements.map(({ arms }) => ({
    ...arms.find((arm) => arm.name === name)!,
    others: arms.filter((arm) => arm.name !== name).flatMap(({ findings }) => findings),
  }));
  const counts = cases.map(({ findings, others }) => countFindings(findings, others));
  const total = (count: keyof (typeof counts)[number]) => sumOf(counts, (each) => each[count]);
  const calls = cases.flatMap((each) => each.calls);
  return {
    name,
    cases: cases.length,
    knownDefects: sumOf(judgements, ({ knownDefects }) => knownDefects),
    knownFound: total('knownFound'),
    worthFixing: total('worthFixing'),
    onlyHere: total('onlyHere'),
    comments: total('comments'),
    goodComments: total('goodComments'),
    repeats: total('repeats'),
    minor: total('minor'),
    wrong: total('wrong'),
    findings: total('findings'),
    withFix: total('withFix'),
    billedInputTokens: billedInput(calls),
    billedByRole: Object.fromEntries(
      [...groupBy(calls, ({ role }) => role)].map(([role, own]) => [role, billedInput(own)]),
    ),
  };
}

function countFindings(findings: JudgedFinding[], others: JudgedFinding[]) {
  const ruled = (some: JudgedFinding[], verdict: JudgedFinding['verdict']) =>
    some.filter((finding) => finding.verdict === verdict);
  const isTrue = ({ verdict }: JudgedFinding) => verdict !== 'wrong';
  const causesOf = (some: JudgedFinding[]) => unique(some.map(({ cause }) => cause));
  const comments = findings.filter(({ severity }) => isAtLeast(severity, 'P2'));
  const defects = causesOf(ruled(findings, 'worth-fixing'));
  const foundByOthers = causesOf(others.filter(isTrue));
  return {
    knownFound: unique(findings.filter(isTrue).flatMap(({ known }) => known)).length,
    worthFixing: defects.length,
    onlyHere: defects.filter((cause) => !foundByOthers.includes(cause)).length,
    comments: comments.length,
    goodComments: causesOf(ruled(comments, 'worth-fixing')).length,
    repeats: comments.length - causesOf(comments).length,
    minor: ruled(findings, 'minor').length,
    wrong: ruled(findings, 'wrong').length,
    findings: findings.length,
    withFix: findings.filter(({ hasFix }) => hasFix).length,
  };
}

function billedInput(calls: BilledCall[]) {
  return sumOf(calls, (call) => chargeFor({ ...call, outputTokens: 0 }));
}
