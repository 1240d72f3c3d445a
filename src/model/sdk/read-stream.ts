import { textOf, type ModelReply, type ReplyPart } from '../model.js';
import { causeOf } from './cause.js';
import { complaintOf } from './complaint.js';
import { toParts, toReply, type Result } from './read-result.js';
import type { SdkStream, SdkStreamPart } from './types.js';

type Content = Result['content'][number];
type TextContent = Extract<Content, { type: 'text' | 'reasoning' }>;
type TextEvent = Extract<SdkStreamPart, { type: `${'text' | 'reasoning'}-${string}` }>;

export async function readStream(
  stream: SdkStream,
  modelId: string,
  onAnswering: () => void,
): Promise<ModelReply> {
  const content = new Map<string, Content>();
  try {
    return await collect(stream, content, onAnswering);
  } catch (error) {
    // What arrived before a break has been paid for, so it is salvaged like any cut-off reply.
    const parts: ReplyPart[] = [...content.values()].flatMap(toParts);
    if (textOf(parts) === '' || causeOf(complaintOf(error, modelId)) !== 'unavailable') throw error;
    return { parts, finish: 'cut-off', isAtLimit: true, usage: null };
  }
}

async function collect(
  stream: SdkStream,
  content: Map<string, Content>,
  onAnswering: () => void,
): Promise<ModelReply> {
  let reply: ModelReply | null = null;
  let isRefusal = false;
  for await (const event of stream) {
    if (event.type === 'error') throw event.error;
    if (event.type === 'raw') isRefusal ||= announcesRefusal(event.rawValue);
    if (event.type === 'tool-call') content.set(`tool-call ${content.size}`, event);
    if (isTextEvent(event)) addText(content, event);
    if (content.size > 0 || event.type === 'tool-input-start') onAnswering();
    if (event.type === 'finish' && hasReason(event)) {
      reply = toReply({ ...event, content: [...content.values()] });
    }
  }
  if (reply === null) throw new Error('The stream ended early.');
  return isRefusal ? { ...reply, finish: 'refused' } : reply;
}

/** The SDK makes up a reasonless finish for a stream that merely stopped. */
function hasReason({ finishReason }: Pick<Result, 'finishReason'>): boolean {
  return finishReason.unified !== 'other' || finishReason.raw !== undefined;
}

/** The Azure provider passes over these events, which would leave an empty reply. */
function announcesRefusal(chunk: unknown): boolean {
  if (typeof chunk !== 'object' || chunk === null || !('type' in chunk)) return false;
  return chunk.type === 'response.refusal.delta' || chunk.type === 'response.refusal.done';
}

function isTextEvent(event: SdkStreamPart): event is TextEvent {
  return event.type.startsWith('text-') || event.type.startsWith('reasoning-');
}

function addText(content: Map<string, Content>, event: TextEvent): void {
  const type = event.type.startsWith('text-') ? 'text' : 'reasoning';
  const key = `${type} ${event.id}`;
  const earlier = content.get(key) as TextContent | undefined;
  content.set(key, {
    type,
    text: (earlier?.text ?? '') + ('delta' in event ? event.delta : ''),
    providerMetadata: event.providerMetadata ?? earlier?.providerMetadata,
  });
}
