import type { IncomingMessage, ServerResponse } from 'node:http';

/** Resolves to whether it has answered. */
export type HttpRoute = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export function pathOf({ url = '' }: IncomingMessage): string {
  return (url.split('?', 1)[0] ?? '').replace(/\/$/, '');
}

export function answer(response: ServerResponse, status: number, text: string): true {
  response.writeHead(status, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' });
  response.end(text.endsWith('\n') ? text : `${text}\n`);
  return true;
}

/** For a database that neither answers nor fails. */
export async function within<Value>(seconds: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, seconds * 1000, new Error(`No answer in ${seconds} seconds.`));
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
