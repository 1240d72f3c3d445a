import type { Change } from '../../diff/change.js';
import { GitHubError } from '../../github/errors.js';
import type { Proposal, PullRequestDraft } from '../../github/proposal-client.js';
import type { PullRequest } from '../../github/pull-request.js';
import { joinBlocks } from '../../report/markdown/blocks.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import type { Stack, StackLayer } from '../../report/stack.js';
import { plainLine } from '../../report/text/plain-text.js';
import { buildStack } from '../../stack/build-stack.js';
import { UsageError } from '../../support/errors.js';
import { shorten } from '../../support/words.js';
import type { Host } from '../host.js';
import { layerBranch } from '../propose/branch-names.js';
import { checkCanBuildOn, checkHeadStands } from '../propose/check-source.js';
import { proposeBranches } from '../propose/propose-branches.js';
import {
  openPullRequest,
  readPullRequestChange,
  type OpenedPullRequest,
} from '../read-pull-request.js';
import { decisionsOfKind } from '../state/decisions.js';
import { findSummary } from '../state/own-comments.js';
import { restoreStack } from '../state/stored-stack.js';
import type { Invocation } from './command.js';
import { drawStack } from './stack.js';

const TITLE_LENGTH = 200;

export async function applyStack(invocation: Invocation): Promise<undefined> {
  const { pull, host, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  checkCanBuildOn(opened, 'conclave stack --apply');
  const change = await readPullRequestChange(opened, host);
  const stack = await stackShown(invocation, opened, change);
  // The authors are read from the commits, and a failed fetch must not cost them their credit.
  await opened.remote.fetchCommits([change.head, ...change.commits.map(({ sha }) => sha)]);
  const commits = await buildStack(opened.remote.git, stack, change);
  const drafts = stack.layers.map((layer, index) => ({
    ...draftOf(layer, index + 1, commits.length, pull),
    commit: commits[index] ?? '',
  }));
  await checkHeadStands(opened);
  const proposals = await proposeBranches(drafts, opened, host);
  const form = (await link(proposals, host)) ? 'linked as a stack' : 'each based on the one below';
  const rows = stack.layers.map(
    ({ title }, index) => `${index + 1}. #${proposals[index]?.number} ${safeLine(title)}`,
  );
  await reply(
    joinBlocks([
      `The layers are open as pull requests, ${form}, bottom first:`,
      rows.join('\n'),
      `The top one has exactly the files of ${codeSpan(change.head.slice(0, 7))}. This pull request is unchanged: close it if you go on with the stack.`,
    ]),
  );
}

/** What people have seen for this head. Where they have seen one only for another, none is built. */
async function stackShown(
  invocation: Invocation,
  opened: OpenedPullRequest,
  change: Change,
): Promise<Stack> {
  const { conversation } = invocation;
  const isCurrent = ({ head, base }: { head: string; base: string }): boolean =>
    head === change.head && base === change.base;
  const asked = decisionsOfKind(conversation, 'stack').map(({ stack }) => stack);
  const current = asked.findLast(isCurrent);
  if (current !== undefined) return restoreStack(current, change);
  const state = findSummary(conversation)?.state;
  const last = asked.at(-1) ?? (state?.stackSuggestedAt ? state : undefined);
  if (last !== undefined && !isCurrent(last)) {
    throw new UsageError(
      `The head or the base has moved since the stack was proposed for \`${last.head.slice(0, 7)}\`.`,
      'Comment `/review stack` to see it as it is now, then apply it.',
    );
  }
  return drawStack(invocation, opened, change, { usesModel: false });
}

function draftOf(
  { title, why }: StackLayer,
  number: number,
  count: number,
  pull: PullRequest,
): PullRequestDraft {
  return {
    branch: layerBranch(pull.number, number),
    base: number === 1 ? pull.base.ref : layerBranch(pull.number, number - 1),
    title: shorten(plainLine(title), TITLE_LENGTH),
    body: joinBlocks([
      `Layer ${number} of ${count}, split from #${pull.number} by ${codeSpan(pull.author)}.`,
      safeLine(why),
      'Conclave checked the imports, not a build.',
    ]),
    isDraft: true,
  };
}

/** A plain chain works too, so no failure to link fails the command. */
async function link(proposals: readonly Proposal[], host: Host): Promise<boolean> {
  const numbers = proposals.map(({ number }) => number);
  try {
    if (!(await host.proposals.isStacked(numbers.at(-1) ?? 0))) {
      await host.proposals.createStack(numbers);
    }
    return true;
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    if (error.kind !== 'not-found') host.warn(error.message);
    return false;
  }
}
