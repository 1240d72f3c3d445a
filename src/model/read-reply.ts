import { isRecord } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { extractJson, type ExtractedJson } from './extract-json.js';
import { textOf, type ModelReply, type ReplyPart } from './model.js';
import { parseJson } from '../support/parse-json.js';
import type { Reading, ReplyFormat } from './question.js';

export type Flaw =
  | 'was cut off'
  | 'was empty'
  | 'was not valid JSON'
  | 'held more than one answer'
  | 'gave an empty answer that its other words belie'
  | 'did not match the schema';

export interface ReplyReading<Value> {
  values: Value[];
  /** Null when the reply was whole and valid. */
  flaw: Flaw | null;
  problems: string[];
  /** Whether a list in it has an item that could be read, and whether one was at least begun. */
  hasItems: boolean;
  beganItems: boolean;
}

const ITEM = /(?<!\\)":\s*\[\s*\{/;
const NO_ANSWER =
  /^\s*(?:I['’]m sorry|sorry|I (?:can['’]?t|cannot|am unable|won['’]t))|tool_calls?[>\]]/i;
/** Room for "No issues found in this change." */
const LONGEST_AFTERWORD = 40;
const FENCE = /^\s*```\w*|```\s*$/g;

type Candidate<Value> = Reading<Value> & ExtractedJson & { hasItems: boolean };

export function readReply<Value>(
  reply: ModelReply,
  format: ReplyFormat<Value>,
): ReplyReading<Value> {
  const text = answerText(reply);
  const candidates = extractJson(text).map((found) => ({
    ...found,
    ...readSafely(found.json, format),
    hasItems: hasItems(found.json),
  }));
  // Prose may quote JSON from the code, so the answer is what the format can use.
  const usable = candidates.filter((candidate) => candidate.value !== null);
  const answer = usable.at(-1) ?? candidates.at(-1);
  const flaw = reply.finish === 'cut-off' ? 'was cut off' : flawOf(text, candidates, usable);
  return {
    values: answer === undefined || answer.value === null ? [] : [answer.value],
    flaw,
    problems: answer?.problems ?? [],
    hasItems: answer?.hasItems ?? false,
    beganItems: candidates.some(({ source }) => ITEM.test(source.text)),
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
  if (final?.problems.length !== 0) return 'did not match the schema';
  return isBelied(final) ? 'gave an empty answer that its other words belie' : null;
}

/** Empty lists mean "nothing found", so beside a refusal, a look-up or more to say they prove nothing. */
function isBelied({ json, source: { before, text, after } }: ExtractedJson): boolean {
  const lists = isRecord(json) ? Object.values(json).filter(Array.isArray) : [];
  if (lists.length === 0 || lists.some((list) => list.length > 0)) return false;
  const goesOn = after.replace(/```/g, '').trim().length > LONGEST_AFTERWORD;
  return goesOn || ITEM.test(text) || NO_ANSWER.test(before + after);
}

/** What the model meant as its answer, wherever the server has put that. */
function answerText({ parts, finish }: ModelReply): string {
  const said = parts.filter((part) => part.type === 'text' && !isCommentary(part));
  const text = textOf(said);
  if (text.trim() !== '' || finish !== 'complete') return text;
  // Thinking may hold drafts, so it counts only where it is the answer and nothing else.
  const thought = parts.findLast((part) => part.type === 'reasoning');
  const bare = (thought?.type === 'reasoning' ? thought.text : '').replace(FENCE, '');
  return isRecord(parseJson(bare)) ? bare : '';
}

function isCommentary({ providerData = {} }: ReplyPart): boolean {
  return Object.values(providerData).some(({ phase }) => phase === 'commentary');
}

function hasItems(json: unknown): boolean {
  if (Array.isArray(json)) return json.some(isRecord);
  return isRecord(json) && Object.values(json).some(hasItems);
}

/** The answer inside `{"findings": {"findings": […]}}`, `[{…}]` or a string of JSON. */
function unwrap(json: unknown): unknown {
  if (typeof json === 'string') return parseJson(json);
  const members: unknown[] = isRecord(json) || Array.isArray(json) ? Object.values(json) : [];
  return members.length === 1 && isRecord(members[0]) ? members[0] : undefined;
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
