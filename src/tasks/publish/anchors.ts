import { sideOf, type Hunk } from '../../diff/change.js';
import { parseHunks } from '../../diff/parse-patch.js';
import type { Edit, Finding } from '../../findings/finding.js';
import type { PullRequestClient } from '../../github/pull-request.js';
import { unique } from '../../support/collections.js';
import { mergeEdits } from './merge-edits.js';

const FILES_PER_PAGE = 100;
/** GitHub's list ends here. */
const LAST_PAGE = 30;
/** Keeps a review within its allowance of requests, however many files it has. */
const MOST_PAGES = 4;

/** A finding on lines that GitHub takes a comment on. */
export interface Anchored {
  finding: Finding;
  /** GitHub cannot apply a suggestion to a range with removed lines inside it. */
  canSuggest: boolean;
  /** A fix of several edits as one. The thread stands on its lines. */
  merged?: Edit;
}

/** Null unless all the finding's lines lie in one hunk. */
export async function anchor(finding: Finding, hunks: readonly Hunk[]): Promise<Anchored | null> {
  const { line, endLine, side } = finding;
  const hunk = hunks.find((each) => {
    const lines = sideOf(each, side);
    return (lines[0]?.number ?? Infinity) <= line && endLine <= (lines.at(-1)?.number ?? 0);
  });
  if (hunk === undefined) return null;
  const merged = finding.edits ? await mergeEdits(finding, hunk) : null;
  return merged !== null && !spansRemoval(hunk, merged)
    ? { finding, canSuggest: true, merged }
    : { finding, canSuggest: !spansRemoval(hunk, finding) };
}

function spansRemoval({ lines }: Hunk, { line, endLine }: Pick<Edit, 'line' | 'endLine'>): boolean {
  return lines.some(
    ({ kind, newLine }) => kind === 'removed' && line < newLine && newLine <= endLine,
  );
}

/**
 * GitHub's own hunks for the wanted files, the most wanted first. Its list is in git's order,
 * so a file's place among all the changed paths tells which page to ask for.
 */
export async function readCommentableHunks(
  client: PullRequestClient,
  allPaths: readonly string[],
  wanted: readonly string[],
): Promise<Map<string, Hunk[]>> {
  const pages = unique(
    wanted.map((path) => Math.floor(allPaths.indexOf(path) / FILES_PER_PAGE) + 1),
  )
    .filter((page) => page >= 1 && page <= LAST_PAGE)
    .slice(0, MOST_PAGES);
  const listed = (await Promise.all(pages.map((page) => client.listFiles(page)))).flat();
  return new Map(
    listed
      .filter(({ path }) => wanted.includes(path))
      .map(({ path, patch }) => [path, patch === null ? [] : parseHunks(patch)]),
  );
}
