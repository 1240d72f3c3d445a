import { areNear, compareWording } from '../../findings/same-defect.js';
import type { Candidate } from '../ground/ground-findings.js';
import { isRepeat, rankCandidates } from './clusters.js';
import { mayConflict } from './opposite-advice.js';

const MOST_PAIRS = 24;

export type Pair = [Candidate, Candidate];

/** Nearby findings that their words alone do not settle, the most severe first. */
export function findDoubtfulPairs(
  candidates: readonly Candidate[],
  isConfident: (candidate: Candidate) => boolean,
): Pair[] {
  const ranked = rankCandidates(candidates);
  const pairs: Pair[] = [];
  const followers = new Set<Candidate>();
  for (const [index, leader] of ranked.entries()) {
    if (pairs.length >= MOST_PAIRS) break;
    // Findings are compared with a cluster's leader only, so a sure follower needs no pairs.
    if (followers.has(leader)) continue;
    for (const other of ranked.slice(index + 1).filter((other) => mayJoin(leader, other))) {
      if (!isConfident(leader) && !isConfident(other)) continue;
      if (isRepeat(leader, other)) followers.add(other);
      else if (isDoubtful(leader, other)) pairs.push([leader, other]);
      else if (compareWording(leader, other) === 'same') followers.add(other);
    }
  }
  return pairs.slice(0, MOST_PAIRS);
}

function mayJoin(first: Candidate, second: Candidate): boolean {
  return first.reply !== second.reply && areNear(first, second);
}

function isDoubtful(first: Candidate, second: Candidate): boolean {
  return compareWording(first, second) === 'doubtful' || mayConflict(first, second);
}
