import type { ChangedFile } from '../../src/diff/change.js';
import { readChange } from '../../src/diff/read-change.js';
import { showFileDiff, showPath } from '../../src/diff/show-diff.js';
import type { Revisions } from '../../src/git/revisions.js';
import { GitTree } from '../../src/git/tree.js';
import { repositoryTools } from '../../src/lookup/tools.js';
import type { ModelAccess } from '../../src/model/access.js';
import { fence } from '../../src/model/fence.js';
import type { Material } from '../../src/review/material.js';
import type { ReviewRequest } from '../../src/review/request.js';
import { shorten } from '../../src/support/words.js';
import { prepareReview, readPolicy } from '../../src/tasks/prepare-review.js';
import type { Case } from '../cases.js';

/** Gives the models for one review. `onGap` hears of replies that a recording lacks. */
export type Connect = (onGap: (problem: string) => void) => ModelAccess;

/** One case, with all that an arm or the judge needs to work on it. */
export interface Trial {
  each: Case;
  revisions: Revisions;
  connect: Connect;
  /** Whether somebody writes the replies meanwhile. */
  waits: boolean;
}

const UNHURRIED = { concurrency: 256, call_seconds: Infinity, total_seconds: Infinity };
const MESSAGE_CHARACTERS = 8000;
const LIST_CHARACTERS = 20_000;
/** The most diff that one request holds outside the panel. */
export const DIFF_TOKENS = 150_000;

/** `gaps` fills while the models are in use. */
export function connectTrial({ connect }: Trial) {
  const gaps = new Set<string>();
  return { gaps, access: connect((problem) => gaps.add(problem)) };
}

export async function prepareTrial(
  { each, revisions, waits }: Trial,
  access: ModelAccess,
  depth?: string,
): Promise<ReviewRequest> {
  const { git, head } = revisions;
  const change = await readChange(revisions, { title: each.title, description: '' });
  const policy = await readPolicy(new GitTree(git, revisions.settings), { access });
  const budget = { ...policy.settings.budget, ...(waits && UNHURRIED) };
  const settings = Object.assign({ ...policy.settings, budget }, depth ? { depth } : {});
  // The prompt names the date, and the real one would spoil a recording overnight.
  const date = await git.text(['log', '-1', '--no-show-signature', '--format=%cs', head]);
  return {
    ...prepareReview(change, { ...policy, settings }, { access }),
    today: date.trim(),
  };
}

/** The panel's own tools, with room to follow every lead. */
export function generousLookUps({ change, masker }: Material) {
  return {
    tools: repositoryTools(change.headTree, { change, masker }),
    allowance: { steps: 25, bytes: 300_000 },
  };
}

export function showPullRequest({ change, today }: Material, files: readonly ChangedFile[]) {
  const messages = change.commits.map(({ message }) => message).join('\n\n');
  const shown = new Set(files.map(({ path }) => path));
  const others = change.files
    .filter(({ path }) => !shown.has(path))
    .map(({ path }) => showPath(path));
  return [
    `Today is ${today}.`,
    fence('title', change.title),
    fence('commit-messages', shorten(messages, MESSAGE_CHARACTERS)),
    ...(others.length > 0
      ? [fence('other-changed-files', shorten(others.join('\n'), LIST_CHARACTERS))]
      : []),
    fence('diff', files.map(showFileDiff).join('\n\n')),
  ].join('\n\n');
}
