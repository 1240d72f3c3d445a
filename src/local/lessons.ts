import { z } from 'zod';
import { SecretMasker } from '../code/secret-masker.js';
import { readChangedFiles } from '../diff/read-change.js';
import { findingSchema } from '../findings/finding-schema.js';
import { normaliseCode } from '../findings/same-defect.js';
import type { LocalRepository } from '../git/local-repository.js';
import { GitTree, readFile, type Tree } from '../git/tree.js';
import {
  chooseLessons,
  findLesson,
  lessonOf,
  showChanges,
  type Lesson,
} from '../knowledge/lesson.js';
import { isCommit } from '../report/wording.js';
import { UsageError } from '../support/errors.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { readPullRequestChange } from '../tasks/read-pull-request.js';
import { readLessons, withChanges } from '../tasks/state/read-lessons.js';
import { readSavedReport } from './named-files.js';
import { openNamedPullRequest } from './named-pull-request.js';
import type { Workspace } from './workspace.js';

export interface LearnFlags {
  id?: string;
  from?: string;
  pr?: string;
  dismiss?: string;
}

const findings = z.array(findingSchema);
const savedReview = z.object({
  head: z.string(),
  findings,
  manualChecks: findings,
  preExisting: findings,
  dismissed: z.array(z.object({ finding: findingSchema, reason: z.string() })),
});

export async function lessonsOfPullRequest(
  flags: LearnFlags & { pr: string },
  options: ReviewOptions,
  workspace: Workspace,
  scratch: string,
): Promise<Lesson[]> {
  const { opened, host } = await openNamedPullRequest(flags.pr, options, workspace, scratch);
  const lessons = choose(readLessons(await opened.client.readConversation(), opened.pull), flags);
  return withChanges(lessons, await readPullRequestChange(opened, host));
}

/** `now` is the id of the working tree. */
export async function lessonsOfReport(
  flags: LearnFlags & { from: string },
  repository: LocalRepository,
  now: string,
): Promise<Lesson[]> {
  const report = await readSavedReport(flags.from, savedReview);
  const open = [...report.findings, ...report.manualChecks, ...report.preExisting];
  const tree = new GitTree(repository.reader, now);
  const then = isCommit(report.head) ? await repository.findCommit(report.head) : null;
  const paths = open.map(({ file }) => file);
  const files = then === null ? [] : await readChangedFiles(repository.reader, then, now, paths);
  const masker = new SecretMasker();
  const lessons = report.dismissed.map((each) => lessonOf(each.finding, 'dismissed', each.reason));
  for (const finding of open) {
    const diff = await showChanges(files, finding.file);
    // A fix may leave the quoted lines alone, so for a finding that is named any change will do.
    const isVouchedFor = finding.id === flags.id?.toLowerCase() && (then === null || diff !== '');
    const isFixed =
      isVouchedFor || (finding.side === 'new' && (await isQuoteGone(finding, tree, masker)));
    lessons.push({ ...lessonOf(finding, isFixed ? 'fixed' : 'open'), diff });
  }
  return choose(lessons, flags);
}

/** A missing file proves nothing: the report may be of another branch or repository. */
async function isQuoteGone(
  { file, quote }: Pick<Lesson, 'file' | 'quote'>,
  tree: Tree,
  masker: SecretMasker,
): Promise<boolean> {
  const text = await readFile(tree, file);
  if (text === null) return false;
  return !normaliseCode(await masker.mask(text, file)).includes(normaliseCode(quote));
}

function choose(lessons: readonly Lesson[], { id, dismiss }: LearnFlags): Lesson[] {
  if (dismiss === undefined) return chooseLessons(lessons, id);
  if (id === undefined) throw new UsageError('--dismiss needs a finding.', 'Give its id.');
  return chooseLessons([{ ...findLesson(lessons, id), fate: 'dismissed', reason: dismiss }], id);
}
