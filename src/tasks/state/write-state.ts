import { withoutFix, type Finding } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import type { Report } from '../../report/report.js';
import type { EarlierFinding } from '../../review/history/history.js';
import { shorten } from '../../support/words.js';
import { withMarker } from './markers.js';
import type { ReviewState } from './review-state.js';
import { failureOnly } from './stored-completion.js';
import { worthStoring } from './stored-overview.js';

/** Leaves a third of the comment for people to read. */
const MAX_MARKER_BYTES = 44_000;
const NOTHING_COVERED = { paths: [], isInverse: false };

export function stateOf(
  report: Report,
  rest: Pick<ReviewState, 'baseRef' | 'policy' | 'unmarked' | 'stackSuggestedAt'>,
): ReviewState {
  const { head, base, mode, problems, residualRisks, testingGaps, sinceLast } = report;
  const paths = (isRead: boolean): string[] =>
    report.files
      .filter(({ coverage }) => (coverage === 'reviewed') === isRead)
      .map(({ path }) => path);
  const isInverse = paths(false).length < paths(true).length;
  const store =
    (isPreExisting: boolean) =>
    (finding: Finding): EarlierFinding => ({
      ...finding,
      quoteDigest: digestQuote(finding.quote),
      isPreExisting,
    });
  const dismissed = report.dismissed.map(({ finding }) => finding);
  return {
    ...rest,
    ...{ head, base, mode, problems, residualRisks, testingGaps, sinceLast },
    passed: report.gate.passed,
    covered: { paths: paths(!isInverse), isInverse },
    findings: [
      ...[...report.findings, ...report.manualChecks, ...dismissed].map(store(false)),
      ...report.preExisting.map(store(true)),
    ],
    closed: report.closed,
    dismissals: report.dismissed.map(({ finding, by, reason }) => ({ id: finding.id, by, reason })),
    selected: report.triage.selected,
    completion: report.completion,
    overview: worthStoring(report.overview),
  };
}

/** Each step gives up more, and what can be read again from git or a thread goes first. */
const ECONOMIES: readonly ((state: ReviewState) => ReviewState)[] = [
  (state) => state,
  (state) => cutFindings(state, { why: 600, title: 200 }),
  // Most have a thread, which remembers as much.
  (state) => ({ ...state, closed: undefined }),
  (state) => ({ ...state, completion: failureOnly(state.completion), overview: undefined }),
  (state) => cutFindings(cutProse(state), { why: 200, title: 120 }),
  (state) => cutFindings(state, { why: 0, title: 80 }, ({ severity }) => severity !== 'P0'),
  (state) => cutFindings(state, { why: 0, title: 80 }),
  (state) => ({ ...state, covered: NOTHING_COVERED }),
  (state) => cutFindings(state, { why: 0, title: 40 }),
  // With nothing covered, the next review reads everything and so finds these again.
  (state) => keepFindings(state, ({ id, blocking }) => blocking || isDismissed(state, id)),
  // Every dismissal also has a comment of its own.
  (state) => ({ ...keepFindings(state, ({ blocking }) => blocking), dismissals: [] }),
  (state) => ({ ...state, findings: state.findings.slice(0, 100), sinceLast: null, unmarked: [] }),
  (state) => ({ ...state, findings: [] }),
];

/** The marker for a state, made to fit. Dismissals and blocking findings are kept longest. */
export function summaryMarker(whole: ReviewState): string {
  let [state, marker] = [whole, ''];
  for (const economy of ECONOMIES) {
    state = economy(state);
    marker = withMarker('summary', state, '');
    if (marker.length <= MAX_MARKER_BYTES) break;
  }
  return marker;
}

function isDismissed(state: ReviewState, id: string): boolean {
  return state.dismissals.some((dismissal) => dismissal.id === id);
}

function keepFindings(state: ReviewState, keep: (finding: EarlierFinding) => boolean): ReviewState {
  return { ...state, findings: state.findings.filter(keep) };
}

function cutFindings(
  state: ReviewState,
  lengths: { why: number; title: number },
  applies: (finding: EarlierFinding) => boolean = () => true,
): ReviewState {
  const cut = (finding: EarlierFinding): EarlierFinding => ({
    ...withoutFix(finding),
    title: shorten(finding.title, lengths.title),
    why: lengths.why === 0 ? '' : shorten(finding.why, lengths.why),
    quote: '',
    places: finding.places?.map(({ file, line, endLine, side, quote }) => ({
      ...{ file, line, endLine },
      ...(side && { side }),
      ...(quote !== undefined && digestQuote(quote) !== finding.quoteDigest && { quote }),
    })),
    evidence: [],
    notes: [],
  });
  return { ...state, findings: state.findings.map((each) => (applies(each) ? cut(each) : each)) };
}

function cutProse(state: ReviewState): ReviewState {
  const fixed = state.sinceLast?.fixed.map((each) => ({
    ...each,
    title: shorten(each.title, 60),
    reason: '',
  }));
  return {
    ...state,
    dismissals: state.dismissals.map((dismissal) => ({ ...dismissal, reason: '' })),
    sinceLast: state.sinceLast && { ...state.sinceLast, fixed: fixed ?? [] },
    problems: state.problems.slice(0, 3),
    residualRisks: [],
    testingGaps: [],
  };
}
