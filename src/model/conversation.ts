import { shorten } from '../support/words.js';
import type { Clock } from './clock.js';
import {
  ModelError,
  textOf,
  toolCallsOf,
  type ModelReply,
  type ModelRequest,
  type Turn,
} from './model.js';
import type { Question } from './question.js';
import { readReply, type ReplyReading } from './read-reply.js';
import { openToolbox } from './toolbox.js';

export interface Conversation<Value> {
  question: Question<Value>;
  modelName: string;
  clock: Clock;
  send: (request: ModelRequest) => Promise<ModelReply>;
  /** Receives what is usable at once, so that it outlives a failed repair. */
  keep: (values: Value[]) => void;
}

interface Exchange {
  request: ModelRequest;
  reply: ModelReply;
}

/** Requests before the repair. The last one is kept for the answer. */
const MOST_STEPS = 6;
const MOST_PROBLEMS = 20;
const LONGEST_PROBLEM = 300;
const ANSWER_NOW = 'No look-ups are left. Give your answer now, from what you have seen.';

/** Look-ups, the answer, and at most one repair. Every failure is thrown as a `ModelError`. */
export async function converse<Value>(
  conversation: Conversation<Value>,
  opening: ModelRequest,
): Promise<'answered' | 'repaired'> {
  const exchange = await lookUpAndAnswer(conversation, opening);
  const first = read(conversation, exchange.reply);
  if (first.flaw === null) return 'answered';

  const { flaw } = read(conversation, await conversation.send(repairRequest(exchange, first)));
  if (flaw === null) return 'repaired';
  const remedy =
    flaw === 'was cut off'
      ? 'Allow more output tokens or use smaller batches.'
      : 'Try again, or use a stronger model.';
  const message = `The reply of ${conversation.modelName} ${flaw}, even after a request for a repair. ${remedy}`;
  throw new ModelError({ kind: 'unreadable', message });
}

async function lookUpAndAnswer<Value>(
  { question, clock, send }: Conversation<Value>,
  opening: ModelRequest,
): Promise<Exchange> {
  const toolbox = openToolbox(question.tools ?? []);
  let request = opening;
  let mayLookUp = opening.tools.length > 0;
  for (let step = 1; ; step += 1) {
    const reply = await send(request);
    const calls = toolCallsOf(reply.parts);
    if (!mayLookUp || calls.length === 0 || reply.finish !== 'complete') return { request, reply };

    const results = await clock.bound('A look-up', () => toolbox.run(calls));
    const turns: Turn[] = [
      { role: 'assistant', parts: reply.parts },
      { role: 'tool', results },
    ];
    mayLookUp = step + 1 < MOST_STEPS && !toolbox.isSpent();
    // The tool definitions stay, because they are part of the cached prefix.
    if (!mayLookUp) turns.push({ role: 'user', text: ANSWER_NOW });
    request = { ...request, turns: [...request.turns, ...turns] };
  }
}

function read<Value>(
  { question, modelName, keep }: Conversation<Value>,
  reply: ModelReply,
): ReplyReading<Value> {
  if (reply.finish === 'refused') {
    const message = `${modelName} refused to answer, or its content filter stopped it. Have a person review this part, or use another model.`;
    throw new ModelError({ kind: 'refused', message });
  }
  const reading = readReply(reply, question.format);
  keep(reading.values);
  return reading;
}

function repairRequest({ request, reply }: Exchange, reading: ReplyReading<unknown>): ModelRequest {
  const text = textOf(reply.parts);
  const said: Turn[] =
    text.trim() === '' ? [] : [{ role: 'assistant', parts: [{ type: 'text', text }] }];
  return {
    ...request,
    // A model that goes on calling tools can only be made to answer by taking them away.
    tools: toolCallsOf(reply.parts).length > 0 ? [] : request.tools,
    turns: [...request.turns, ...said, { role: 'user', text: repairText(reading) }],
  };
}

function repairText({ flaw, problems }: ReplyReading<unknown>): string {
  return [
    `Your reply ${flaw ?? 'could not be read'}.`,
    ...problems.slice(0, MOST_PROBLEMS).map((problem) => `- ${shorten(problem, LONGEST_PROBLEM)}`),
    'Send the whole answer again as one JSON object that matches the schema, with no other text and no look-ups.',
    ...(flaw === 'was cut off' ? ['Word it more briefly, so that it fits.'] : []),
  ].join('\n');
}
