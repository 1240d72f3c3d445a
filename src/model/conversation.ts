import { countOf, shorten } from '../support/words.js';
import type { Clock } from './clock.js';
import {
  ModelError,
  textOf,
  toolCallsOf,
  type ModelReply,
  type ModelRequest,
  type ToolResult,
  type Turn,
} from './model.js';
import type { Question } from './question.js';
import { readReply, type Flaw, type ReplyReading } from './read-reply.js';
import { CUT_NOTE, openToolbox } from './toolbox.js';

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
const BROKEN: readonly Flaw[] = ['was cut off', 'was not valid JSON'];
const SHORTEST_RESULT = 300;
const ANSWER_NOW = 'No look-ups are left. Give your answer now, from what you have seen.';

/** Look-ups, the answer, and at most one repair. Every failure is thrown as a `ModelError`. */
export async function converse<Value>(
  conversation: Conversation<Value>,
  opening: ModelRequest,
): Promise<'answered' | 'repaired'> {
  const exchange = await lookUpAndAnswer(conversation, opening);
  const first = read(conversation, exchange.reply);
  if (first.flaw === null) return 'answered';

  const repair = await sendFitting(conversation, repairRequest(exchange, first));
  const { flaw: own, hasItems } = read(conversation, repair.reply);
  // What the model had begun to report must not turn into "nothing found".
  const isLost = first.beganItems && !first.hasItems && !hasItems && BROKEN.includes(first.flaw);
  const flaw = own ?? (isLost ? 'lost what it had begun to report' : null);
  if (flaw === null) return 'repaired';
  const remedy =
    flaw === 'was cut off'
      ? 'Lower budget.batch_tokens or CONCLAVE_REASONING, or use a model that may write more.'
      : 'Try again, or use a stronger model.';
  const message = `The reply of ${conversation.modelName} ${flaw}, even after a request for a repair. ${remedy}`;
  throw new ModelError({ kind: 'unreadable', message });
}

async function lookUpAndAnswer<Value>(
  conversation: Conversation<Value>,
  opening: ModelRequest,
): Promise<Exchange> {
  const { question, clock } = conversation;
  const toolbox = openToolbox(question.tools ?? [], question.allowance?.bytes);
  let next = opening;
  let mayLookUp = opening.tools.length > 0;
  for (let step = 1; ; step += 1) {
    const { request, reply } = await sendFitting(conversation, next);
    // Results that had to be shortened leave no room for more.
    mayLookUp &&= request === next;
    const calls = toolCallsOf(reply.parts);
    if (!mayLookUp || calls.length === 0 || reply.finish !== 'complete') return { request, reply };

    const results = await clock.bound('A look-up', () => toolbox.run(calls));
    const left = {
      rounds: (question.allowance?.steps ?? MOST_STEPS) - step - 1,
      bytes: toolbox.bytesLeft(),
    };
    mayLookUp = left.rounds > 0 && left.bytes > 0;
    const turns: Turn[] = [
      { role: 'assistant', parts: reply.parts },
      { role: 'tool', results: mayLookUp ? withWhatIsLeft(results, left) : results },
    ];
    // The tool definitions stay, because they are part of the cached prefix.
    if (!mayLookUp) turns.push({ role: 'user', text: ANSWER_NOW });
    next = { ...request, turns: [...request.turns, ...turns] };
  }
}

/** It ends the last result, because a turn of the user's would end the model's train of thought. */
function withWhatIsLeft(
  results: readonly ToolResult[],
  { rounds, bytes }: { rounds: number; bytes: number },
): ToolResult[] {
  const note = `\n[Left: ${countOf(rounds, 'round')} of look-ups, ${Math.ceil(bytes / 1000)} KB.]`;
  return results.map((each) =>
    each === results.at(-1) ? { ...each, text: each.text + note } : each,
  );
}

/** Where look-ups have outgrown the window, their results give way. The task itself never does. */
async function sendFitting(
  conversation: Pick<Conversation<unknown>, 'send'>,
  request: ModelRequest,
): Promise<Exchange> {
  try {
    return { request, reply: await conversation.send(request) };
  } catch (error) {
    const isTooLarge = error instanceof ModelError && error.failure.kind === 'too-large';
    if (!isTooLarge || request.turns.length === 0) throw error;
    return sendFitting(conversation, withShorterResults(request));
  }
}

function withShorterResults(request: ModelRequest): ModelRequest {
  const results = request.turns.flatMap((turn) => (turn.role === 'tool' ? turn.results : []));
  const length = Math.floor(Math.max(0, ...results.map(({ text }) => text.length)) / 2);
  if (length < SHORTEST_RESULT) return { ...request, tools: [], turns: [] };
  const cut = (text: string): string =>
    text.length > length ? text.slice(0, length - CUT_NOTE.length) + CUT_NOTE : text;
  const turns = request.turns.map((turn): Turn => {
    if (turn.role !== 'tool') return turn;
    return { ...turn, results: turn.results.map((each) => ({ ...each, text: cut(each.text) })) };
  });
  const closing: Turn[] = turns.at(-1)?.role === 'tool' ? [{ role: 'user', text: ANSWER_NOW }] : [];
  return { ...request, turns: [...turns, ...closing] };
}

function read<Value>(
  { question, modelName, keep }: Conversation<Value>,
  reply: ModelReply,
): ReplyReading<Value> {
  if (reply.finish === 'refused') {
    const category = reply.refusalCategory === undefined ? '' : ` (${reply.refusalCategory})`;
    const message = `${modelName} refused to answer, or its content filter stopped it${category}. Have a person review this part, or name another model in CONCLAVE_MODEL_FALLBACK.`;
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
    turns: [...request.turns, ...said, { role: 'user', text: repairText(reading, request) }],
  };
}

function repairText({ flaw, problems }: ReplyReading<unknown>, { format }: ModelRequest): string {
  return [
    `Your reply ${flaw ?? 'could not be read'}.`,
    ...problems.slice(0, MOST_PROBLEMS).map((problem) => `- ${shorten(problem, LONGEST_PROBLEM)}`),
    ...(flaw === 'was cut off' ? ['Think and word it more briefly, so that it fits.'] : []),
    // A server may have taken the schema and never shown it to the model.
    'Send the whole answer again, with no other text and no look-ups, as one JSON object that matches this schema:',
    JSON.stringify(format.schema),
  ].join('\n');
}
