import { GitTree } from '../../git/tree.js';
import { learn, type LearningInputs } from '../../knowledge/learn.js';
import { chooseLessons } from '../../knowledge/lesson.js';
import { PATTERNS_FILE } from '../../knowledge/note.js';
import { joinBlocks } from '../../report/markdown/blocks.js';
import { codeSpan } from '../../report/markdown/code.js';
import { countOf } from '../../support/words.js';
import { prepareReview } from '../prepare-review.js';
import { learnBranch } from '../propose/branch-names.js';
import { checkWritesAllowed, proposeFiles } from '../propose/propose-branches.js';
import {
  openPullRequest,
  readPullRequestChange,
  type OpenedPullRequest,
} from '../read-pull-request.js';
import { readLessons, withChanges } from '../state/read-lessons.js';
import type { Invocation } from './command.js';
import { findingOfThread } from './known-findings.js';

export async function proposeNotes(invocation: Invocation): Promise<undefined> {
  const { pull, host, conversation, argument, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  checkWritesAllowed(opened);
  const id = argument.replaceAll('`', '').trim() || findingOfThread(invocation)?.id;
  const lessons = chooseLessons(readLessons(conversation, pull), id);
  const branch = learnBranch(pull.number);
  // Building on the open proposal keeps the notes that it has, in the words that people have read.
  const open = await host.proposals.findOpen(branch);
  const parent = open ? await opened.remote.fetchBranch(branch) : opened.baseTip;
  const change = await readPullRequestChange(opened, host);
  const { notes, patterns, known, unanswered } = await learn(await withChanges(lessons, change), {
    ...prepareReview(change, opened.policy, host.options),
    ...(await readShelf(opened, parent)),
  });
  if (notes.size === 0) {
    await reply(
      joinBlocks([`Already learned${open ? `; see #${open.number}` : ''}.`, list(known)]),
    );
    return;
  }
  const files = new Map<string, Buffer | string>(notes);
  if (patterns !== null) files.set(PATTERNS_FILE, patterns);
  const title = `Record what the review of #${pull.number} taught`;
  const body = `Conclave uses these notes once they are merged. One under \`dismissed-findings\` keeps that kind of finding out of later reviews of its paths.`;
  const draft = { branch, base: pull.base.ref, parent, files, message: title, title, body };
  const { number } = await proposeFiles({ ...draft, isDraft: false }, opened, host);
  await reply(
    joinBlocks([
      `#${number} holds ${countOf(notes.size, 'new note')} for the team to approve.`,
      list([...files.keys()]),
      unanswered > 0 ? `The model failed on ${countOf(unanswered, 'note')}, left plain.` : '',
    ]),
  );
}

async function readShelf(
  { remote: { git } }: OpenedPullRequest,
  commit: string,
): Promise<Pick<LearningInputs, 'tree' | 'patterns'>> {
  const tree = new GitTree(git, commit);
  if (!(await tree.paths()).includes(PATTERNS_FILE)) return { tree, patterns: null };
  return { tree, patterns: await git.run(['cat-file', 'blob', `${commit}:${PATTERNS_FILE}`]) };
}

function list(paths: readonly string[]): string {
  return paths.map((path) => `- ${codeSpan(path)}`).join('\n');
}
