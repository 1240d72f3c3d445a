import type { CommitFiles } from '../git/commit-history.js';
import type { Commit } from '../git/revisions.js';
import { unique } from '../support/collections.js';
import { indexBy } from './needs/need.js';
import { joinLinked } from './order.js';
import { isSubstantial, packLayers } from './pack.js';
import { pathsOf, weightOf, type Group } from './piece.js';
import type { Survey } from './survey.js';

const AFTERTHOUGHT =
  /^(?:(?:fixup|squash|amend)!|wip\b|oops\b|(?:address|apply|resolve)\w* .*(?:review|comment|feedback|suggestion)|(?:fix(?:e[sd])? )?(?:typos?|lint\w*|tests?|ci|build)\W*$|(?:more|tmp|temp|fix(?:es)?|updates?|changes?|stuff|cleanup|progress|checkpoint|save)?[\W\d]*$)/i;
/** The share of the change that the commits must account for, and that one layer may hold. */
const SHARES = { covered: 0.75, largest: 0.9 };

/** A commit that says what it is for, and those of its files that the change still has. */
export interface Step {
  subject: string;
  pieces: Group;
}

export function stepsOf(
  commits: readonly Commit[],
  files: CommitFiles | null,
  pieces: Group,
): Step[] {
  const byPath = indexBy(pieces, ({ file }) => pathsOf(file));
  return commits
    .map(({ sha, message }) => ({
      subject: message.split('\n')[0]?.trim() ?? '',
      pieces: unique((files?.get(sha) ?? []).flatMap((path) => byPath.get(path) ?? [])),
    }))
    .filter((step) => step.pieces.length > 0 && !AFTERTHOUGHT.test(step.subject));
}

/** The author's own boundaries, or null unless they are clean. Commits that share a file are one. */
export function layersByCommits(
  steps: readonly Step[],
  survey: Survey,
  least: number,
): Group[] | null {
  const total = weightOf(survey.pieces);
  const committed = new Set(steps.flatMap(({ pieces }) => pieces));
  if (steps.length < 2 || weightOf([...committed]) < SHARES.covered * total) return null;
  const startOf = (group: Group): number => {
    const members = new Set(group);
    return steps.findIndex(({ pieces }) => pieces.some((piece) => members.has(piece)));
  };
  const groups = joinLinked(
    survey.units,
    steps.map(({ pieces }) => pieces),
  )
    .map((group) => ({ group, start: startOf(group) }))
    .sort((first, second) => first.start - second.start)
    .map(({ group }) => group);
  const layers = packLayers(
    groups,
    survey,
    (group) => group.some((piece) => committed.has(piece)) && isSubstantial(group, least),
  );
  return layers.every((layer) => weightOf(layer) <= SHARES.largest * total) ? layers : null;
}
