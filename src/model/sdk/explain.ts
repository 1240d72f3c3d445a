import { countOf, shorten } from '../../support/words.js';
import { secretsOfModel, type ModelSettings } from '../choice.js';
import { EXAMPLE_MODELS } from '../examples.js';
import { ModelError, type ModelRequest } from '../model.js';
import type { Failure } from '../question.js';
import { causeOf } from './cause.js';
import type { Complaint } from './complaint.js';
import { promptRoom, type Window } from './context-window.js';

const LONGEST_QUOTE = 240;
const SHORTEST_ECHO = 16;
/** In undici's words. */
const PROXY_REFUSAL = /Proxy (?:response|Authentication Required) \(\d+\)/;

/** The failure as a person should read it. It may be posted on a public pull request. */
export function explain(
  complaint: Complaint,
  settings: ModelSettings,
  request: ModelRequest,
  window: Window,
): ModelError {
  const { name, keyVariable, urlVariable, modelVariable } = settings;
  const hasHeaders = Object.keys(settings.headers).length > 0;
  const hasOptions = Object.keys(settings.options).length > 0;
  const detail = detailOf(complaint);
  const once = (kind: Failure['kind'], message: string): ModelError =>
    new ModelError({ kind, message });
  const lasting = (kind: Failure['kind'], message: string): ModelError =>
    new ModelError({ kind, message }, true);
  switch (causeOf(complaint)) {
    case 'options':
      return lasting(
        'rejected',
        `CONCLAVE_MODEL_OPTIONS holds a value that is not valid for ${name}. Check it against the provider's options.`,
      );
    case 'credentials':
      return lasting(
        'credentials',
        `${name} did not accept the key${detail}. Check ${keyVariable}${hasHeaders ? ' and CONCLAVE_MODEL_HEADERS' : ''}, and that it may use this model.`,
      );
    case 'no-credit':
      return lasting(
        'no-credit',
        `The account for ${name} has no credit or quota left${detail}. Add credit or raise its limit.`,
      );
    case 'unknown-model':
      return lasting(
        'rejected',
        `The endpoint does not know ${name}${detail}: the model is retired or misspelt. Name a current one in ${modelVariable}${exampleFor(settings)}, or check the path in ${urlVariable}.`,
      );
    case 'wrong-endpoint':
      return once(
        'rejected',
        `The endpoint for ${name} did not answer as a model API does${detail}. Check ${urlVariable}.`,
      );
    case 'filtered':
      return once(
        'refused',
        `The content filter of ${name} blocked the request. Have a person review this part, or name another model in CONCLAVE_MODEL_FALLBACK.`,
      );
    case 'too-large':
      return overWindow(settings, window);
    case 'rate-limit':
      return stillLimited(settings);
    case 'unavailable':
      return once(
        'unavailable',
        PROXY_REFUSAL.test(complaint.text)
          ? `The proxy refused a request for ${name}. Check HTTPS_PROXY, HTTP_PROXY and NO_PROXY.`
          : `${name} is unavailable${detail}. Try again later, or check ${urlVariable}.`,
      );
    case 'rejected':
      return once(
        'rejected',
        `${name} rejected the request${detail}${quoteOf(complaint, settings, request)}. Check that ${modelVariable} names a chat model${hasOptions ? ' that takes CONCLAVE_MODEL_OPTIONS' : ''}.`,
      );
  }
}

export function overWindow({ name }: ModelSettings, learnt: Window): ModelError {
  const { window } = learnt;
  const size = window === undefined ? '' : `, which holds about ${countOf(window, 'token')}`;
  return new ModelError({
    kind: 'too-large',
    message: `The request does not fit the context window of ${name}${size}. Give the model a larger window (on Ollama, OLLAMA_CONTEXT_LENGTH), or use another.`,
    ...(window !== undefined && { promptRoom: promptRoom(learnt) }),
  });
}

export function stillLimited({ name }: ModelSettings): ModelError {
  return new ModelError({
    kind: 'unavailable',
    message: `${name} is over its rate limit, for longer than the review can wait. Try again later, or lower budget.concurrency.`,
  });
}

function exampleFor({ provider, name }: ModelSettings): string {
  const example = Object.entries(EXAMPLE_MODELS).find(([key]) => key === provider)?.[1];
  // What a compatible server offers is its operator's choice.
  const fits = example !== undefined && example !== name && provider !== 'openai-compatible';
  return fits ? `, such as ${example}` : '';
}

function detailOf({ status, text }: Complaint): string {
  if (status !== null) return ` (HTTP ${status})`;
  const code = /\b(ECONN[A-Z]+|ENOTFOUND|ETIMEDOUT|EAI_AGAIN|[A-Z_]*CERT[A-Z_]*)\b/.exec(text)?.[0];
  return code === undefined ? '' : ` (${code})`;
}

/** The endpoint's words, unless they repeat a key or a stretch of the request. */
function quoteOf({ message }: Complaint, settings: ModelSettings, request: ModelRequest): string {
  const secrets = secretsOfModel(settings).filter((secret) => secret.length > 3);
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
