import { shorten } from '../../support/words.js';
import type { ModelSettings } from '../choice.js';
import { secretsOf } from '../endpoint.js';
import { ModelError, type ModelRequest } from '../model.js';
import type { Failure } from '../question.js';
import { causeOf } from './cause.js';
import type { Complaint } from './complaint.js';

const LONGEST_QUOTE = 240;
const SHORTEST_ECHO = 16;

/** The failure as a person should read it. It may be posted on a public pull request. */
export function explain(
  complaint: Complaint,
  settings: ModelSettings,
  request: ModelRequest,
): ModelError {
  const { name, keyVariable, urlVariable, modelVariable } = settings;
  const detail = detailOf(complaint);
  const once = (kind: Failure['kind'], message: string): ModelError =>
    new ModelError({ kind, message });
  const lasting = (kind: Failure['kind'], message: string): ModelError =>
    new ModelError({ kind, message }, true);
  switch (causeOf(complaint)) {
    case 'credentials':
      return lasting(
        'credentials',
        `${name} did not accept the key${detail}. Check ${keyVariable}, and that it may use this model.`,
      );
    case 'no-credit':
      return lasting(
        'no-credit',
        `The account for ${name} has no credit or quota left${detail}. Add credit or raise its limit.`,
      );
    case 'unknown-model':
      return lasting(
        'rejected',
        `The endpoint does not know ${name}${detail}. Check the name in ${modelVariable} and the path in ${urlVariable}.`,
      );
    case 'wrong-endpoint':
      return once(
        'rejected',
        `The endpoint for ${name} did not answer as a model API does${detail}. Check ${urlVariable}.`,
      );
    case 'filtered':
      return once(
        'refused',
        `The content filter of ${name} blocked the request. Have a person review this part, or use another model.`,
      );
    case 'too-large':
      return once(
        'too-large',
        `The request is too large for ${name}${detail}. Use smaller batches or a model with a larger context.`,
      );
    case 'rate-limit':
      return once(
        'unavailable',
        `${name} is over its rate limit${detail}. Try again later, or lower the concurrency.`,
      );
    case 'unavailable':
      return once(
        'unavailable',
        `${name} is unavailable${detail}. Try again later, or check ${urlVariable}.`,
      );
    case 'rejected':
      return once(
        'rejected',
        `${name} rejected the request${detail}${quoteOf(complaint, settings, request)}. Check that ${modelVariable} names a chat model.`,
      );
  }
}

function detailOf({ status, text }: Complaint): string {
  if (status !== null) return ` (HTTP ${status})`;
  const code = /\b(ECONN[A-Z]+|ENOTFOUND|ETIMEDOUT|EAI_AGAIN|[A-Z_]*CERT[A-Z_]*)\b/.exec(text)?.[0];
  return code === undefined ? '' : ` (${code})`;
}

/** The endpoint's words, unless they repeat a key or a stretch of the request. */
function quoteOf({ message }: Complaint, settings: ModelSettings, request: ModelRequest): string {
  const secrets = secretsOf(settings);
  if (message.trim() === '' || secrets.some((secret) => message.includes(secret))) return '';
  const quote = shorten(message.replace(/\s+/g, ' ').trim(), LONGEST_QUOTE).replace(/\.$/, '');
  const { system, shared, task, turns } = request;
  const sent = lettersOf(JSON.stringify([system, shared, task, turns, secrets]));
  const said = lettersOf(quote);
  for (let start = 0; start + SHORTEST_ECHO <= said.length; start += 1) {
    if (sent.includes(said.slice(start, start + SHORTEST_ECHO))) return '';
  }
  return `: "${quote}"`;
}

/** An echo may be escaped or spaced differently from the original. */
function lettersOf(text: string): string {
  return text.replace(/\\+[nrt]|[^\p{L}\p{N}]/gu, '');
}
