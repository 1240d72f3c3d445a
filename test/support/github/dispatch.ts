import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import { may, notAccessible } from './accounts.js';
import type { FakeGitHub } from './fake-github.js';
import type { LoggedRequest } from './faults.js';
import { readBody, Refusal, send, type Reply } from './http.js';
import { findRoute, REST_PREFIX } from './routes/index.js';
import type { Call, Route } from './routes/route.js';

/** Takes one request through the log, the hooks, the faults, the access check and its route. */
export async function dispatch(
  github: FakeGitHub,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const { route, call, entry } = await receive(github, request);
  (entry.name === 'git' ? github.gitRequests : github.requests).push(entry);
  await github.hooks.take(entry)?.(entry);
  const fault = github.faults.take(entry);
  if (fault?.afterStoring) await carryOut(route, call);
  const reply = fault
    ? { body: { message: STATUS_CODES[fault.status] }, ...fault }
    : await carryOut(route, call);
  entry.status = reply.status;
  if (reply.status === 0) response.destroy();
  else send(response, reply);
}

async function receive(github: FakeGitHub, request: IncomingMessage) {
  const { method = 'GET', headers } = request;
  const url = new URL(request.url!, github.serverUrl);
  const { route, parameters = {} } = findRoute(method, url.pathname) ?? {};
  const rawBody = await readBody(request);
  const token = /^(?:token|bearer) (.+)$/i.exec(headers.authorization ?? '')?.[1];
  const identity = github.tokens.get(token ?? '');
  const isJson = rawBody.length > 0 && route?.name !== 'git';
  const entry: LoggedRequest = {
    name: route?.name ?? 'unknown',
    method,
    path: url.pathname.replace(REST_PREFIX, ''),
    query: Object.fromEntries(url.searchParams),
    body: isJson ? JSON.parse(rawBody.toString()) : {},
    login: identity?.login,
  };
  return { route, entry, call: { ...entry, github, identity, parameters, headers, rawBody } };
}

async function carryOut(route: Route | undefined, call: Call): Promise<Reply> {
  try {
    if (!route) {
      call.github.unexpected.push(`${call.method} ${call.path}`);
      throw new Refusal(404, 'Not Found');
    }
    checkAccess(route, call);
    return await route.handle(call);
  } catch (error) {
    if (error instanceof Refusal) return error.reply;
    throw error;
  }
}

function checkAccess({ name, needs }: Route, { github, identity, headers, parameters }: Call) {
  const takesToken = needs !== null || name === 'graphql';
  if (takesToken && headers.authorization && !identity) throw new Refusal(401, 'Bad credentials');
  if (parameters.owner && !github.isNamed(parameters.owner, parameters.repo!)) {
    throw new Refusal(404, 'Not Found');
  }
  if (needs === null || (needs[1] === 'read' && !github.isPrivate)) return;
  if (!identity && needs[1] === 'read') throw new Refusal(404, 'Not Found');
  if (!identity) throw new Refusal(401, 'Requires authentication');
  if (!may(identity, ...needs)) throw new Refusal(403, notAccessible(identity));
}
