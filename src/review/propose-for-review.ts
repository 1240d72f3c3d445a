import type { StackProposal } from '../report/stack.js';
import type { Gathered } from './gather.js';
import type { ReviewRequest } from './request.js';
import { proposeStack } from '../stack/propose-stack.js';
import type { StackRequest } from '../stack/request.js';

/** `proposeStack` on what a review has gathered, with secrets masked on the way in and out. */
export async function proposeForReview(
  request: Pick<ReviewRequest, 'change' | 'trusted' | 'session'>,
  { change, scope, masker }: Gathered,
  wishes: Pick<StackRequest, 'isAsked' | 'commitFiles' | 'tags'>,
): Promise<StackProposal> {
  // Only imports are read from the trees, so they are spared the cost of masking.
  const { baseTree, headTree } = request.change;
  const proposal = await proposeStack({
    ...wishes,
    change: { ...change, baseTree, headTree },
    readable: scope.readable,
    trusted: request.trusted,
    session: request.session,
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
