import { hasFix } from '../../findings/edits.js';
import { compareClaims, ROUTES, withoutFix, type Claim } from '../../findings/finding.js';
import { areNear, compareWording, normaliseCode, sayTheSame } from '../../findings/same-defect.js';
import { worstSeverity } from '../../findings/severity.js';
import { groupBy, unique, uniqueBy } from '../../support/collections.js';
import type { Candidate, PanelClaim } from '../ground/ground-findings.js';
import { giveOppositeAdvice, mayConflict } from './opposite-advice.js';

const AGREEMENT_BONUS = 0.1;

/** Findings about one defect, the one that leads first. */
export type Cluster = [Candidate, ...Candidate[]];

/** The order in which findings get to lead a cluster. */
function rankCandidates(candidates: readonly Candidate[]): Candidate[] {
  return candidates.toSorted(
    (first, second) =>
      compareClaims(first, second) ||
      first.reviewers.join().localeCompare(second.reviewers.join(), 'en') ||
      // Any remaining difference will do, as long as the order of arrival is not one.
      JSON.stringify(first).localeCompare(JSON.stringify(second), 'en'),
  );
}

/** Each finding joins the first cluster whose leader it repeats, so clusters cannot chain. */
export function clusterFindings(candidates: readonly Candidate[]): Cluster[] {
  return [...groupBy(rankCandidates(candidates), ({ file }) => file).values()].flatMap((inFile) => {
    const clusters: Cluster[] = [];
    for (const candidate of inFile) {
      const cluster = clusters.find((members) => belongsTo(members, candidate));
      if (cluster) cluster.push(candidate);
      else clusters.push([candidate]);
    }
    return clusters;
  });
}

function belongsTo(cluster: Cluster, candidate: Candidate): boolean {
  const [leader] = cluster;
  if (!areNear(leader, candidate)) return false;
  // A reply that lists two findings means two, however alike their words are.
  const own = cluster.filter(({ reply }) => reply === candidate.reply);
  if (own.length > 0) return own.some((member) => isRepeat(member, candidate));
  return isRepeat(leader, candidate) || relate(leader, candidate) !== 'different';
}

function isRepeat(first: Claim, second: Claim): boolean {
  const hasSameCode = normaliseCode(first.quote) === normaliseCode(second.quote);
  return first.line === second.line && hasSameCode && first.title === second.title;
}

/** One finding from a cluster: its highest severity, all evidence, its most cautious route. */
export function joinCluster(cluster: Cluster): { claim: PanelClaim; isPreExisting: boolean } {
  const [leader] = cluster;
  const voices = [...groupBy(cluster, ({ reviewers }) => reviewers[0] ?? '')].map(
    ([reviewer, [first]]) => ({ reviewer, finding: first ?? leader }),
  );
  const opponent = cluster.slice(1).find((member) => relate(leader, member) === 'opposite');
  const confidence = Math.max(...cluster.map((member) => member.confidence));
  const bonus = voices.length > 1 && opponent === undefined ? AGREEMENT_BONUS : 0;
  const ratings = voices.map(({ reviewer, finding }) => `${reviewer} ${finding.severity}`);
  const isDisputed = unique(voices.map(({ finding }) => finding.severity)).length > 1;
  const joined: PanelClaim = {
    // A fix belongs to its own lines, so it brings them along.
    ...contentOf(cluster.find(hasFix) ?? leader),
    title: leader.title,
    why: leader.why,
    severity: worstSeverity(cluster),
    confidence: Math.min(1, Math.round((confidence + bonus) * 100) / 100),
    route: ROUTES.findLast((route) => cluster.some((member) => member.route === route)) ?? 'manual',
    reviewers: voices.map(({ reviewer }) => reviewer),
    evidence: uniqueBy(cluster, ({ reviewers, why }) => `${reviewers.join()} ${why}`)
      .slice(1)
      .map(({ reviewers: [reviewer = ''], why }) => ({ reviewer, why })),
    notes: isDisputed ? [`Reviewers disagree on severity: ${ratings.join(', ')}.`] : [],
  };
  return {
    claim: opponent === undefined ? joined : asTradeOff(joined, leader, opponent),
    isPreExisting: cluster.every((member) => member.isPreExisting),
  };
}

/** Leaves behind what only merging needs to know. */
function contentOf(
  leader: Candidate,
): Omit<PanelClaim, 'confidence' | 'route' | 'reviewers' | 'evidence' | 'notes'> {
  const { file, line, endLine, side, severity, title, why, quote, fix, source, kind } = leader;
  return {
    file,
    line,
    endLine,
    side,
    severity,
    title,
    why,
    quote,
    fix,
    ...(leader.edits && { edits: leader.edits }),
    source,
    ...(kind && { kind }),
  };
}

function asTradeOff(joined: Claim, ...sides: Claim[]): Claim {
  const positions = sides.map(({ reviewers, why }) => `${reviewers.join(', ')}: ${why}`);
  return {
    ...withoutFix(joined),
    title: `Trade-off: ${sides.map(({ title }) => title).join(', or ')}`,
    why: ['The reviewers advise opposite things, so a person should decide.', ...positions].join(
      '\n\n',
    ),
    evidence: joined.evidence.filter(({ why }) => !sides.some((side) => side.why === why)),
  };
}

/** How two nearby findings stand to each other, as far as is plain. The editor settles the rest. */
function relate(first: Claim, second: Claim): 'same' | 'opposite' | 'different' {
  if (giveOppositeAdvice(first, second)) return 'opposite';
  if (mayConflict(first, second)) return 'different';
  const hasSameCode = normaliseCode(first.quote) === normaliseCode(second.quote);
  const isAlike = hasSameCode
    ? sayTheSame(first, second)
    : compareWording(first, second) === 'same';
  return isAlike ? 'same' : 'different';
}
