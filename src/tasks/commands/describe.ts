import { codeSpan } from '../../report/markdown/code.js';
import { renderOverview } from '../../report/markdown/overview.js';
import { gather } from '../../review/gather.js';
import { writeOverview } from '../../review/overview/write-overview.js';
import { prepareReview } from '../prepare-review.js';
import { openPullRequest, readPullRequestChange } from '../read-pull-request.js';
import { readOverviews } from '../state/decisions.js';
import { worthStoring } from '../state/stored-overview.js';
import type { Invocation } from './command.js';

export async function describe(invocation: Invocation): Promise<undefined> {
  const { pull, host, conversation, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  const change = await readPullRequestChange(opened, host);
  const review = await gather(prepareReview(change, opened.policy, host.options));
  const overview = await writeOverview(review, readOverviews(conversation));
  host.options.signal?.throwIfAborted();
  const heading = `### Conclave · Overview of ${codeSpan(change.head.slice(0, 7))}`;
  await reply(
    `${heading}\n\n${renderOverview(overview)}`,
    worthStoring(overview) && { kind: 'overview', overview },
  );
}
