import type { Change } from '../../diff/change.js';
import { codeSpan } from '../../report/markdown/code.js';
import { renderStackMarkdown } from '../../report/markdown/stack.js';
import type { Stack } from '../../report/stack.js';
import { gather } from '../../review/gather.js';
import { proposeSplit } from '../../review/split-change.js';
import { UsageError } from '../../support/errors.js';
import type { Outcome } from '../outcome.js';
import { prepareReview } from '../prepare-review.js';
import {
  openPullRequest,
  readPullRequestChange,
  type OpenedPullRequest,
} from '../read-pull-request.js';
import { replay } from '../replay.js';
import { stackContextOf } from '../stack-context.js';
import { storeStack } from '../state/stored-stack.js';
import type { Invocation } from './command.js';

const NEXT_STEP = 'Comment `/review stack apply` to open these as draft pull requests.';

export async function showStack(invocation: Invocation): Promise<undefined> {
  const { pull, host, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  const change = await readPullRequestChange(opened, host);
  const stack = await drawStack(invocation, opened, change, { usesModel: true });
  host.options.signal?.throwIfAborted();
  await reply(`${renderStackMarkdown(stack)}\n${NEXT_STEP}`, {
    kind: 'stack',
    stack: storeStack(stack, change),
  });
}

export async function dismissStack(invocation: Invocation): Promise<Outcome | undefined> {
  const { job, client, reply } = invocation;
  const text = `No more stacks are suggested here, as ${codeSpan(job.comment.author)} asked.`;
  await reply(text, { kind: 'stack-dismissal' });
  return replay(invocation, await client.readConversation());
}

/** Without a model it is the stack that a review of this head suggests. */
export async function drawStack(
  { host, conversation }: Invocation,
  opened: OpenedPullRequest,
  change: Change,
  { usesModel }: { usesModel: boolean },
): Promise<Stack> {
  const request = prepareReview(change, opened.policy, host.options);
  const { commitFiles, tags } = stackContextOf(opened, conversation, change);
  const proposal = await proposeSplit(
    await gather({ ...request, session: usesModel ? request.session : null }),
    { isAsked: true, commitFiles, tags },
  );
  if (proposal.stack === null) throw new UsageError('No stack is proposed.', proposal.reason);
  return proposal.stack;
}
