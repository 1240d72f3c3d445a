import { isRecord } from '../../support/collections.js';
import type { JsonObject } from '../model.js';

/** Where every copy of undici, Node's own among them, keeps the dispatcher of the process. */
const GLOBAL_DISPATCHER = Symbol.for('undici.globalDispatcher.1');

interface Dispatcher {
  dispatch(options: object, handler: unknown): boolean;
}

/**
 * Node's fetch hangs up after 300 silent seconds whatever the signal says, and a thinking model can
 * be silent for longer. This lifts that limit, and keeps the proxy that the process has set.
 */
function patientDispatcher(): Pick<RequestInit, 'dispatcher'> {
  // Node makes its dispatcher when a class of fetch is first used.
  new Headers();
  const usual = Reflect.get(globalThis, GLOBAL_DISPATCHER) as Dispatcher | undefined;
  if (usual === undefined) return {};
  const dispatcher: Dispatcher = {
    dispatch: (options, handler) =>
      usual.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler),
  };
  return { dispatcher: dispatcher as RequestInit['dispatcher'] };
}

/** A redirect would take the code, and key headers such as x-api-key, to an address nobody chose. */
export const fetchDirectly: typeof fetch = (url, options) => {
  // Given a string, fetch first checks its every character in JavaScript.
  const body = typeof options?.body === 'string' ? Buffer.from(options.body) : options?.body;
  return fetch(url, { ...options, ...patientDispatcher(), body, redirect: 'manual' });
};

/** Adds the operator's headers and body fields to what the SDK sends. Theirs win. */
export function withExtras(
  through: typeof fetch,
  extraHeaders: Record<string, string>,
  fields: JsonObject,
): typeof fetch {
  return (url, options = {}) => {
    const headers = new Headers(options.headers);
    for (const [name, value] of Object.entries(extraHeaders)) headers.set(name, value);
    const { body } = options;
    if (typeof body !== 'string' || Object.keys(fields).length === 0) {
      return through(url, { ...options, headers });
    }
    const merged = mergeFields(JSON.parse(body) as JsonObject, fields);
    return through(url, { ...options, headers, body: JSON.stringify(merged) });
  };
}

export function mergeFields(own: JsonObject, extra: JsonObject): JsonObject {
  const merged = Object.entries(extra).map(([name, value]): [string, JsonObject[string]] => {
    const earlier = own[name];
    return [name, isRecord(earlier) && isRecord(value) ? mergeFields(earlier, value) : value];
  });
  return { ...own, ...Object.fromEntries(merged) };
}
