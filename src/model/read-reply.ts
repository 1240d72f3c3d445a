import { messageOf } from '../support/errors.js';
import { extractJson } from './extract-json.js';
import { textOf, type ModelReply } from './model.js';
import type { Reading, ReplyFormat } from './question.js';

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

type Candidate<Value> = Reading<Value> & { isWhole: boolean };

export function readReply<Value>(
  reply: ModelReply,
  format: ReplyFormat<Value>,
): ReplyReading<Value> {
  const text = textOf(reply.parts);
  const distinct = new Map(extractJson(text).map((found) => [JSON.stringify(found), found]));
  const candidates = [...distinct.values()].map(({ json, isWhole }) => ({
    ...readSafely(json, format),
    isWhole,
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
  if (usable.length > 1) return 'held more than one answer';
  return usable[0]?.problems.length === 0 ? null : 'did not match the schema';
}

function readSafely<Value>(json: unknown, format: ReplyFormat<Value>): Reading<Value> {
  if (json === undefined) return { value: null, problems: [] };
  try {
    return format.read(json);
  } catch (error) {
    return { value: null, problems: [messageOf(error)] };
  }
}
