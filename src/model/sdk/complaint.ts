import { z } from 'zod';
import { parseJson } from '../../support/parse-json.js';

/** What went wrong with one request, in one shape for all providers. */
export interface Complaint {
  /** Null when no response came, or when it broke off. */
  status: number | null;
  headers: Record<string, string>;
  /** The endpoint's own words. They may repeat the key or the request. */
  message: string;
  /** The message with the error's codes, for matching. */
  text: string;
  body: string;
  /** The SDK refused the operator's options, and sent nothing. */
  isAboutOptions: boolean;
}

const MESSAGE_FIELDS = ['message', 'Message', 'msg', 'raw'];
const CODE_FIELDS = ['type', 'code', 'error_code', 'param', 'reason', 'quotaId', 'loc'];
const NESTING_FIELDS = [
  'error',
  'detail',
  'details',
  'metadata',
  'violations',
  'cause',
  'response',
];
const DEEPEST_NESTING = 8;

const failedCall = z.object({
  statusCode: z.number().optional(),
  responseHeaders: z.record(z.string(), z.string()).optional(),
  responseBody: z.string().optional(),
});

const invalidOptions = z.object({ argument: z.literal('providerOptions') });

const withStatusCode = z.object({ code: z.int().min(400).max(599) });

/** Reads an SDK error, a network error, or the error object that a stream carried. */
export function complaintOf(error: unknown, modelId: string): Complaint {
  const { statusCode, responseHeaders, responseBody } = failedCall.safeParse(error).data ?? {};
  const source = responseBody ? (parseJson(responseBody) ?? responseBody) : error;
  const words = [...new Set(collect(source, [...MESSAGE_FIELDS, ...CODE_FIELDS]))];
  return {
    status: statusOf(statusCode, responseBody, source),
    headers: responseHeaders ?? {},
    message: collect(source, MESSAGE_FIELDS)[0] ?? '',
    // A model called "llama-tools" or "gpt-4-0613" must not read as a feature or a limit.
    text: words.map((word) => withoutWord(word, modelId)).join(' '),
    body: responseBody ?? '',
    isAboutOptions: invalidOptions.safeParse(error).success,
  };
}

/** An error may follow a 200, in the stream or the body, and then may name a status of its own. */
function statusOf(
  sent: number | undefined,
  body: string | undefined,
  source: unknown,
): number | null {
  if (sent !== undefined && sent !== 200) return sent;
  const carried = z.object({ error: z.looseObject({}) }).safeParse(source).data?.error;
  if (body && carried === undefined) return sent ?? null;
  return withStatusCode.safeParse(carried ?? source).data?.code ?? null;
}

/** Only known fields are read, because validation errors carry the whole request in others. */
function collect(value: unknown, fields: string[], depth = 0): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null || depth > DEEPEST_NESTING) return [];
  const children: unknown[] = Array.isArray(value)
    ? value
    : [...fields, ...NESTING_FIELDS].map((field): unknown => Reflect.get(value, field));
  return children.flatMap((child) => collect(child, fields, depth + 1));
}

function withoutWord(text: string, word: string): string {
  const escaped = word.replace(/[^\w]/g, '\\$&');
  return text.replace(new RegExp(`(?<!\\w)${escaped}(?!\\w)`, 'g'), '…');
}
