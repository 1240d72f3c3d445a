import type { Report } from '../report/report.js';
import { proposeForReview } from './propose-for-review.js';
import type { Gathered } from './gather.js';
import { scopeChange } from '../diff/scope/scope.js';
import type { ReviewRequest } from './request.js';

/**
 * Found by code alone, from the change as it stands. So a push or a replay pays no model for it,
 * and it never names a file that has left the change.
 */
export async function suggestStack(
  request: ReviewRequest,
  gathered: Gathered,
): Promise<Report['stack']> {
  const { settings, change, stack: context = {} } = request;
  if (!settings.stack.suggest || context.isUnwanted) return null;
  const { stack } = await proposeForReview(
    { ...request, session: null },
    await withWholeScope(request, gathered),
    { isAsked: false, commitFiles: context.commitFiles, tags: context.tags },
  );
  return stack && { ...stack, firstSuggestedAt: context.firstSuggestedAt ?? change.head };
}

/** A re-review reads only the push, but a stack holds all of the change. */
async function withWholeScope(
  { change, settings, trusted }: ReviewRequest,
  gathered: Gathered,
): Promise<Gathered> {
  if (gathered.last === null) return gathered;
  const whole = { ...gathered.change, baseTree: change.baseTree };
  return { ...gathered, scope: await scopeChange(whole, settings, trusted) };
}
