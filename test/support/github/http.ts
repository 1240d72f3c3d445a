import type { IncomingMessage, ServerResponse } from 'node:http';

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  /** A Buffer or a string is sent as it is; anything else as JSON. */
  body?: unknown;
}

/** Thrown by a route to answer with an error in GitHub's format. */
export class Refusal extends Error {
  readonly reply: Reply;

  constructor(status: number, message: string, errors?: unknown[]) {
    super(message);
    const documentation_url = 'https://docs.github.com/rest';
    this.reply = { status, body: { message, errors, documentation_url, status: String(status) } };
  }
}

export function found<Value>(value: Value | null | undefined) {
  if (value === undefined || value === null) throw new Refusal(404, 'Not Found');
  return value;
}

export function invalid(resource: string, field: string, message: string) {
  return new Refusal(422, 'Validation Failed', [{ resource, code: 'custom', field, message }]);
}

/** Reviews report their errors as plain strings. */
export function unprocessable(message: string) {
  return new Refusal(422, 'Unprocessable Entity', [message]);
}

export function bodyProblem(body: unknown) {
  if (typeof body !== 'string' || body.trim() === '') return 'Body cannot be blank';
  return [...body].length > 65_536 ? 'Body is too long (maximum is 65536 characters)' : null;
}

export function pageOf<Item>(items: Item[], query: Record<string, string>) {
  const size = Math.min(Number(query.per_page ?? 30), 100);
  const start = (Math.max(Number(query.page ?? 1), 1) - 1) * size;
  return items.slice(start, start + size);
}

export async function readBody(request: IncomingMessage) {
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function send(response: ServerResponse, { status, headers, body = '' }: Reply) {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const type = isRaw ? 'text/html' : 'application/json; charset=utf-8';
  response.writeHead(status, { 'content-type': type, ...headers });
  response.end(isRaw ? body : JSON.stringify(body));
}
