import { z } from 'zod';
import type { ModelReply, ProviderData, ReplyPart } from '../model.js';
import type { TokenCounts } from '../usage.js';
import type { SdkResult } from './types.js';

export type Result = Pick<SdkResult, 'content' | 'finishReason' | 'usage' | 'providerMetadata'>;

const category = z.string().regex(/^\w{1,40}$/);
const withStopDetails = z.object({ anthropic: z.object({ stopDetails: z.object({ category }) }) });

export function toReply(result: Result): ModelReply {
  const { content, finishReason, usage } = result;
  const finish = finishOf(finishReason);
  const refusalCategory = finish === 'refused' ? refusalCategoryOf(result) : undefined;
  return {
    parts: content.flatMap(toParts),
    finish,
    ...(finish === 'cut-off' && finishReason.unified !== 'length' && { isAtLimit: true }),
    ...(refusalCategory !== undefined && { refusalCategory }),
    usage: countsOf(usage),
  };
}

function refusalCategoryOf({ providerMetadata, finishReason }: Result): string | undefined {
  const details = withStopDetails.safeParse(providerMetadata).data?.anthropic.stopDetails;
  const raw = finishReason.raw === 'stop' ? undefined : finishReason.raw;
  return details?.category ?? category.safeParse(raw).data;
}

export function toParts(content: Result['content'][number]): ReplyPart[] {
  // The copy drops undefined fields, so that a stored reply equals the live one.
  const data = content.providerMetadata && {
    providerData: JSON.parse(JSON.stringify(content.providerMetadata)) as ProviderData,
  };
  if (content.type === 'text' || content.type === 'reasoning') {
    return [{ type: content.type, text: content.text, ...data }];
  }
  if (content.type !== 'tool-call') return [];
  const { toolCallId: id, toolName: name, input } = content;
  return [{ type: 'tool-call', id, name, input, ...data }];
}

function finishOf({ unified, raw }: Result['finishReason']): ModelReply['finish'] {
  if (unified === 'content-filter' || raw === 'refusal') return 'refused';
  if (unified === 'stop' || unified === 'tool-calls') return 'complete';
  // Compatible servers have their own words for a normal end, or none.
  const isNormalEnd = unified === 'other' && /^(eos|eos_token|end_turn|stop)$/i.test(raw ?? 'stop');
  return isNormalEnd ? 'complete' : 'cut-off';
}

function countsOf({ inputTokens, outputTokens }: Result['usage']): TokenCounts | null {
  // No request is free, so zero means that the endpoint does not count.
  if (!inputTokens.total) return null;
  return {
    inputTokens: inputTokens.total,
    cachedInputTokens: inputTokens.cacheRead ?? 0,
    cacheWriteTokens: inputTokens.cacheWrite ?? 0,
    outputTokens: outputTokens.total ?? 0,
  };
}
