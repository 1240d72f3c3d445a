import type { IncomingHttpHeaders } from 'node:http';
import type { Identity, Level } from '../accounts.js';
import type { FakeGitHub } from '../fake-github.js';
import type { LoggedRequest } from '../faults.js';
import { found, type Reply } from '../http.js';

export interface Call extends LoggedRequest {
  github: FakeGitHub;
  /** Always there when the route needs write access. */
  identity: Identity | undefined;
  parameters: Record<string, string>;
  headers: IncomingHttpHeaders;
  rawBody: Buffer;
}

export interface Route {
  name: string;
  /** The method and the path below `/api/v3`. `:name` takes one segment, `*name` the rest. */
  pattern: string;
  /** Null for a route that checks credentials by itself. */
  needs: [scope: string, level: Level] | null;
  handle(call: Call): Reply | Promise<Reply>;
}

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });

export function pullRequestOf({ github, parameters }: Call) {
  return found(github.pullRequests.find(({ number }) => number === Number(parameters.number)));
}
