import { messageOf } from '../support/errors.js';
import { extractJson } from './extract-json.js';
import { textOf, type ModelReply, type ReplyPart } from './model.js';
import { parseJson } from './parse-json.js';
import type { Reading, ReplyFormat } from './question.js';
import { isObject } from './wire-schema.js';

export type Flaw =
  | 'was cut off'
  | 'was empty'
  | 'was not valid JSON'
  | 'held more than one answer'
  | 'did not match the schema';

export interface ReplyReading<Value> {
  values: Value[];
  /** Null when the reply was whole and valid. */
  flaw: Flaw | null;
  problems: string[];
}

const FENCE = /^\s*```\w*|```\s*$/g;

type Candidate<Value> = Reading<Value> & { isWhole: boolean; hasItems: boolean };

export function readReply<Value>(
  reply: ModelReply,
  format: ReplyFormat<Value>,
): ReplyReading<Value> {
  const text = answerText(reply);
  const candidates = extractJson(text).map(({ json, isWhole }) => ({
    ...readSafely(json, format),
    isWhole,
    hasItems: hasItems(json),
  }));
  // Prose may quote JSON from the code, so the answer is what the format can use.
  const usable = candidates.filter((candidate) => candidate.value !== null);
  const answer = usable.at(-1) ?? candidates.at(-1);
  const flaw = reply.finish === 'cut-off' ? 'was cut off' : flawOf(text, candidates, usable);
  return {
    values: answer === undefined || answer.value === null ? [] : [answer.value],
    flaw,
    problems: answer?.problems ?? [],
  };
}

function flawOf<Value>(
  text: string,
  candidates: Candidate<Value>[],
  usable: Candidate<Value>[],
): Flaw | null {
  if (text.trim() === '') return 'was empty';
  // Broken JSON beside a readable example may have been the real answer.
  if (candidates.length === 0 || candidates.some(({ isWhole }) => !isWhole)) {
    return 'was not valid JSON';
  }
  // The final answer counts. But an empty one after a full one may be a mere example.
  const final = usable.at(-1);
  if (!final?.hasItems && usable.some((each) => each.hasItems)) return 'held more than one answer';
  return final?.problems.length === 0 ? null : 'did not match the schema';
}

/** What the model meant as its answer, wherever the server has put that. */
function answerText({ parts, finish }: ModelReply): string {
  const said = parts.filter((part) => part.type === 'text' && !isCommentary(part));
  const text = textOf(said);
  if (text.trim() !== '' || finish !== 'complete') return text;
  // Thinking may hold drafts, so it counts only where it is the answer and nothing else.
  const thought = parts.findLast((part) => part.type === 'reasoning');
  const bare = (thought?.type === 'reasoning' ? thought.text : '').replace(FENCE, '');
  return isObject(parseJson(bare)) ? bare : '';
}

function isCommentary({ providerData = {} }: ReplyPart): boolean {
  return Object.values(providerData).some(({ phase }) => phase === 'commentary');
}

function hasItems(json: unknown): boolean {
  const lists = isObject(json) ? Object.values(json) : [json];
  return lists.some((list) => Array.isArray(list) && list.some(isObject));
}

/** The answer inside `{"findings": {"findings": […]}}`, `[{…}]` or a string of JSON. */
function unwrap(json: unknown): unknown {
  if (typeof json === 'string') return parseJson(json);
  const members: unknown[] = isObject(json) || Array.isArray(json) ? Object.values(json) : [];
  return members.length === 1 && isObject(members[0]) ? members[0] : undefined;
}

function readSafely<Value>(json: unknown, format: ReplyFormat<Value>): Reading<Value> {
  if (json === undefined) return { value: null, problems: [] };
  try {
    const reading = format.read(json);
    const inner = reading.value === null ? readSafely(unwrap(json), format) : reading;
    return inner.value === null ? reading : inner;
  } catch (error) {
    return { value: null, problems: [messageOf(error)] };
  }
}
