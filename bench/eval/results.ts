import { sumUsage } from '../../src/model/usage.js';
import type { Case } from '../cases.js';
import type { Price } from '../../src/stats/prices.js';
import { costOf, type Cost } from './cost.js';
import type { Outcome } from './evaluate-case.js';
import { nameOf } from './load-cases.js';
import { sumScores, type Figures, type Score } from './score.js';

export type Results = ReturnType<typeof sumUp>;

export function sumUp(outcomes: (Outcome & Pick<Case, 'repo' | 'number'>)[], prices: Price[]) {
  const scores = outcomes.flatMap(({ score }) => score ?? []);
  return {
    cases: outcomes.map(({ usage, ...outcome }) => ({ ...outcome, cost: costOf(usage, prices) })),
    overall: {
      complete: scores.length,
      incomplete: outcomes.length - scores.length,
      score: scores.length > 0 ? sumScores(scores) : null,
      cost: costOf(sumUsage(outcomes.flatMap(({ usage }) => usage.calls)), prices),
    },
  };
}

const SCORE_HEADINGS = [
  'Findings',
  'Valid',
  'Precision',
  'Recall',
  'F1',
  'Rejected',
  'Location P/R/F1',
];
const HEADINGS = [
  'Pull request',
  'Review',
  ...SCORE_HEADINGS,
  'Input',
  'Cached',
  'Output',
  'Money',
];

export function showResults({ cases, overall }: Results) {
  const total = `${overall.complete} of ${cases.length}`;
  const rows = [
    HEADINGS,
    ...cases.map((each) => [
      nameOf(each),
      each.status,
      ...showScore(each.score),
      ...showCost(each.cost),
    ]),
    ['Overall', total, ...showScore(overall.score), ...showCost(overall.cost)],
  ];
  const problems = cases.flatMap((each) => each.problems.map((text) => `${nameOf(each)}: ${text}`));
  const caveat = `Incomplete reviews (${overall.incomplete}) count in the cost, but in no other figure.`;
  return [...alignColumns(rows), ...(overall.incomplete > 0 ? ['', caveat, ...problems] : [])].join(
    '\n',
  );
}

function showScore(score: Score | null) {
  if (score === null) return SCORE_HEADINGS.map(() => '-');
  const { findings, validComments, byMeaning, byLocation } = score;
  const located = showRatios(byLocation).join('/');
  return [findings, validComments, ...showRatios(byMeaning), byMeaning.rejectedHits, located].map(
    String,
  );
}

function showRatios({ precision, recall, f1 }: Figures) {
  return [precision, recall, f1].map(showRatio);
}

export function showRatio(ratio: number | null) {
  return ratio === null ? '-' : `${Math.round(ratio * 100)}%`;
}

function showCost({ inputTokens, cachedInputTokens, outputTokens, money }: Cost) {
  const tokens = [inputTokens, cachedInputTokens, outputTokens];
  return [...tokens.map((count) => count.toLocaleString('en-US')), money?.toFixed(4) ?? '-'];
}

/** The first `textColumns` stand to the left, and the figures to the right. */
export function alignColumns(rows: string[][], textColumns = 2) {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number) =>
    column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return rows.map((row) => row.map(pad).join('  '));
}
