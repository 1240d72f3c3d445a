import { renderAnswer } from '../../report/markdown/answer.js';
import { explanationIn } from '../../report/markdown/inline-comment.js';
import { answerQuestion, type Inquiry } from '../../review/answer-question.js';
import { UsageError } from '../../support/errors.js';
import { prepareReview } from '../prepare-review.js';
import { blobUrlOf, openPullRequest, readPullRequestChange } from '../read-pull-request.js';
import { hasMarker, withoutMarker } from '../state/markers.js';
import type { Invocation } from './command.js';
import { findingOfThread, threadOf } from './known-findings.js';

export async function ask(invocation: Invocation): Promise<undefined> {
  const { argument, below, pull, host, isAnswered, reply } = invocation;
  const question = `${argument}\n${below}`.trim();
  if (question === '') {
    throw new UsageError('There is no question.', 'Write `/review ask QUESTION`.');
  }
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  const change = await readPullRequestChange(opened, host);
  const request = prepareReview(change, opened.policy, host.options);
  const answer = await answerQuestion({ question, thread: describeThread(invocation) }, request);
  host.options.signal?.throwIfAborted();
  await reply(
    renderAnswer(answer, { blobUrl: blobUrlOf(pull), base: change.base, head: change.head }),
  );
}

function describeThread(invocation: Invocation): Inquiry['thread'] {
  const thread = threadOf(invocation);
  if (thread === undefined) return null;
  const line = thread.line ?? thread.originalLine ?? 1;
  return {
    location: findingOfThread(invocation) ?? {
      file: thread.path,
      side: thread.side,
      line,
      endLine: line,
    },
    // The prompt for an agent repeats the finding, and would crowd out the replies.
    comments: thread.comments.map(({ author, body }) => ({
      author,
      body: hasMarker('finding', body) ? explanationIn(withoutMarker(body)) : body,
    })),
  };
}
