import { scopeChange } from '../diff/scope/scope.js';
import type { Report } from '../report/report.js';
import type { StackProposal } from '../report/stack.js';
import { proposeStack } from '../stack/propose-stack.js';
import type { StackRequest } from '../stack/request.js';
import type { Reads } from './material.js';

type SplitInputs = Reads<'change' | 'unmasked' | 'scope' | 'masker' | 'trusted' | 'session'>;

/** `proposeStack` on what a review has gathered, with secrets masked on the way in and out. */
export async function proposeSplit(
  { change, unmasked, scope, masker, trusted, session }: SplitInputs,
  wishes: Pick<StackRequest, 'isAsked' | 'commitFiles' | 'tags'>,
): Promise<StackProposal> {
  // Only imports are read from the trees, so they are spared the cost of masking.
  const { baseTree, headTree } = unmasked;
  const proposal = await proposeStack({
    ...wishes,
    change: { ...change, baseTree, headTree },
    readable: scope.readable,
    trusted,
    session,
  });
  const { stack } = proposal;
  if (stack?.source !== 'model') return proposal;
  const layers = stack.layers.map(async (layer) => ({
    ...layer,
    title: await masker.mask(layer.title),
    why: await masker.mask(layer.why),
  }));
  const reasons = stack.reasons.map((reason) => masker.mask(reason));
  return {
    stack: { ...stack, layers: await Promise.all(layers), reasons: await Promise.all(reasons) },
  };
}

/**
 * Found by code alone, from the change as it stands. So a push or a replay pays no model for it,
 * and it never names a file that has left the change.
 */
export async function suggestStack(
  review: SplitInputs & Reads<'settings' | 'stack' | 'last' | 'paths'>,
): Promise<Report['stack']> {
  const { change, unmasked, settings, trusted, last, stack: context = {} } = review;
  if (!settings.stack.suggest || context.isUnwanted || review.paths) return null;
  // A re-review reads only the push, but a stack holds all of the change.
  const whole = { ...change, baseTree: unmasked.baseTree };
  const scope = last === null ? review.scope : await scopeChange(whole, settings, trusted);
  const { stack } = await proposeSplit(
    { ...review, scope, session: null },
    { isAsked: false, commitFiles: context.commitFiles, tags: context.tags },
  );
  return stack && { ...stack, firstSuggestedAt: context.firstSuggestedAt ?? change.head };
}
