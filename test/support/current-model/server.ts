import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json as readJson } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { answer, diffRowsIn, personaIn, schemaOf } from './answers.js';
import { createCache } from './cache.js';
import { SERVICES, type Service, type ServiceName } from './services.js';
import {
  CHARACTERS_PER_TOKEN,
  rejectIf,
  Rejection,
  textOf,
  tokensOf,
  type Prompt,
  type Reply,
  type StreamEvent,
  type Usage,
} from './wire.js';

/** How long a prompt takes to read. Until then, no other request finds it in the cache. */
const FIRST_TOKEN_MS = 20;
const REQUESTS_BEFORE_PAUSE = 2;

/** One request, and what became of it. */
export interface Exchange {
  outcome: 'answered' | 'looked-up' | 'cut-off' | 'rate-limited' | 'rejected';
  complaint?: string;
  /** The fields of the reply's schema, which tell the steps of a review apart. */
  step?: string;
  /** The same for all turns of one conversation. */
  opening?: string;
  persona?: string | null;
  wasPromptCut?: boolean;
  /** The rows of the diff that reached the model, by path. */
  rows?: Map<string, string[]>;
  usage?: Usage;
}

/** Thinking counts towards the cap, and comes first. */
function replyTo(prompt: Prompt, lookUpsMade: number, service: Service, id: string) {
  const tools = service.isLocal && prompt.schema ? [] : prompt.tools;
  const said = answer({ ...prompt, tools }, lookUpsMade);
  const needed = service.thinkingTokens + tokensOf(said.text ?? JSON.stringify(said.lookUp));
  const output = Math.min(needed, prompt.cap ?? needed);
  const thinkingTokens = Math.min(service.thinkingTokens, output);
  const begun = { text: said.text?.slice(0, (output - thinkingTokens) * CHARACTERS_PER_TOKEN) };
  const isCutOff = output < needed;
  const reply: Reply = { id, thinkingTokens, isCutOff, ...(isCutOff ? begun : said) };
  return { reply, output };
}

function describe(sent: Prompt, kept: Prompt) {
  const text = textOf(kept.messages);
  const firstReply = sent.messages.findIndex(({ role }) => role === 'assistant');
  const opening = sent.messages.slice(0, firstReply < 0 ? undefined : firstReply);
  return {
    step: Object.keys(schemaOf(sent)?.properties ?? {}).join(),
    opening: textOf(opening.filter(({ role }) => role === 'user')),
    persona: personaIn(text),
    wasPromptCut: text !== textOf(sent.messages),
    rows: diffRowsIn(text),
  };
}

function sendEvents(response: ServerResponse, events: StreamEvent[]) {
  if (!response.headersSent) response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const event of events) {
    response.write(
      `${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`,
    );
  }
}

/**
 * A loopback model with the habits of a current one: it thinks before every reply, looks two
 * things up, and is rate-limited once, for `pauseMs`. It only streams.
 */
export async function startCurrentModel(name: ServiceName, { pauseMs = 30_000 } = {}) {
  const service: Service = SERVICES[name];
  const { wire } = service;
  const consultCache = createCache(service.caching);
  const exchanges: Exchange[] = [];
  let accepted = 0;
  let pauseEnd: number | undefined;

  function secondsOfPause() {
    if (service.isLocal || accepted < REQUESTS_BEFORE_PAUSE) return 0;
    pauseEnd ??= performance.now() + pauseMs;
    return Math.max(0, pauseEnd - performance.now()) / 1000;
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse) {
    rejectIf(incoming.url !== wire.path, 'Not found', 404);
    const body: any = await readJson(incoming);
    rejectIf(!body.stream, 'This stand-in only streams.');
    const sent = wire.read(body, incoming.headers);
    const seconds = secondsOfPause();
    if (seconds > 0) {
      rejectIf(!wire.rateLimitEvents, 'Too Many Requests', 429);
      exchanges.push({ outcome: 'rate-limited' });
      return sendEvents(response, wire.rateLimitEvents!(seconds, body));
    }
    const kept = service.window(sent);
    const lookUpsMade = sent.messages.filter(({ role }) => role === 'tool').length;
    const { reply, output } = replyTo(kept, lookUpsMade, service, String(++accepted));
    const cache = consultCache(kept.messages);
    const usage = { ...cache.usage, output };
    const outcome = reply.isCutOff ? 'cut-off' : reply.lookUp ? 'looked-up' : 'answered';
    exchanges.push({ outcome, usage, ...describe(sent, kept) });
    await sleep(FIRST_TOKEN_MS);
    cache.store();
    sendEvents(response, wire.events(reply, usage, body));
    response.write(wire.streamEnd ?? '');
  }

  function reject(response: ServerResponse, error: unknown) {
    const rejection = error instanceof Rejection ? error : new Rejection(String(error));
    const outcome = rejection.status === 429 ? 'rate-limited' : 'rejected';
    exchanges.push({ outcome, complaint: rejection.message });
    response.writeHead(rejection.status, { 'content-type': 'application/json' });
    response.write(JSON.stringify(wire.errorBody(rejection)));
  }

  const server = createServer((incoming, response) => {
    void serve(incoming, response)
      .catch((error: unknown) => reject(response, error))
      .finally(() => response.end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    environment: {
      CONCLAVE_MODEL: service.model,
      CONCLAVE_BASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`,
      [service.keyVariable]: 'current-model-key',
    },
    exchanges,
    close() {
      server.close().closeAllConnections();
    },
  };
}
