import type { Claim, Location } from '../../src/findings/finding.js';
import { areNear, wordingOf } from '../../src/findings/same-defect.js';
import { haveSameMeaning } from '../../src/findings/same-meaning.js';
import { sumOf } from '../../src/support/collections.js';
import type { Case } from '../cases.js';

type Comment = Case['comments'][number];
/** What the text measure reads of a finding. */
export type Scored = Location & Pick<Claim, 'title' | 'why' | 'quote'>;
type Fits = (finding: Scored, comment: Comment) => boolean;

/** A ratio is null where its divisor is zero. */
export interface Figures {
  matched: number;
  precision: number | null;
  recall: number | null;
  f1: number | null;
  /** Findings that match no valid comment, but a rejected one. */
  rejectedHits: number;
}

export interface Score {
  findings: number;
  validComments: number;
  byMeaning: Figures;
  byLocation: Figures;
}

const isNear: Fits = (finding, { path, side, from_line, to_line }) =>
  areNear(finding, {
    file: path,
    side: side === 'left' ? 'old' : 'new',
    line: from_line,
    endLine: to_line,
  });

const isSameDefect: Fits = (finding, comment) =>
  isNear(finding, comment) && haveSameMeaning(wordingOf(finding), comment.note, finding.quote);

export function scoreFindings(findings: Scored[], comments: Comment[]) {
  const valid = comments.filter(({ label }) => label === 'valid');
  const rejected = comments.filter(({ label }) => label === 'rejected');
  const judge = (fits: Fits) => {
    const hits = matchOneToOne(findings, valid, fits);
    const rest = findings.filter((finding) => !hits.has(finding));
    const rejectedHits = matchOneToOne(rest, rejected, fits);
    return {
      matches: new Map([...hits, ...rejectedHits]),
      figures: figuresOf(hits.size, rejectedHits.size, findings.length, valid.length),
    };
  };
  const { matches, figures } = judge(isSameDefect);
  const score: Score = {
    findings: findings.length,
    validComments: valid.length,
    byMeaning: figures,
    byLocation: judge(isNear).figures,
  };
  return { score, matches };
}

/** From the summed counts, so that each finding weighs the same. */
export function sumScores(scores: Score[]): Score {
  const findings = sumOf(scores, (score) => score.findings);
  const validComments = sumOf(scores, (score) => score.validComments);
  const sum = (way: 'byMeaning' | 'byLocation') =>
    figuresOf(
      sumOf(scores, (score) => score[way].matched),
      sumOf(scores, (score) => score[way].rejectedHits),
      findings,
      validComments,
    );
  return { findings, validComments, byMeaning: sum('byMeaning'), byLocation: sum('byLocation') };
}

function figuresOf(
  matched: number,
  rejectedHits: number,
  findings: number,
  valid: number,
): Figures {
  const ratio = (part: number, whole: number) => (whole === 0 ? null : part / whole);
  return {
    matched,
    precision: ratio(matched, findings),
    recall: ratio(matched, valid),
    f1: ratio(2 * matched, findings + valid),
    rejectedHits,
  };
}

/** The largest matching: a finding gives up its comment when it can take another. */
function matchOneToOne(findings: Scored[], comments: Comment[], fits: Fits) {
  const holders = new Map<Comment, Scored>();
  const place = (finding: Scored, tried: Set<Comment>): boolean =>
    comments.some((comment) => {
      if (tried.has(comment) || !fits(finding, comment)) return false;
      tried.add(comment);
      const holder = holders.get(comment);
      if (holder !== undefined && !place(holder, tried)) return false;
      holders.set(comment, finding);
      return true;
    });
  for (const finding of findings) place(finding, new Set());
  return new Map([...holders].map(([comment, finding]) => [finding, comment]));
}
