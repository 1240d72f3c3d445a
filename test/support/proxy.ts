import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterTest } from './scenario.js';

/** A proxy that forwards plain HTTP to loopback, and notes but refuses every tunnel. */
export async function startProxy() {
  const requests: { target: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    const { url: target = '', method, headers } = request;
    if (new URL(target).hostname !== '127.0.0.1') return void response.writeHead(403).end();
    const onward = forward(
      target,
      { method, headers: { ...headers, via: 'proxy' }, agent: false },
      (answer) => {
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
      },
    );
    request.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', (_, socket) => socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'));
  for (const event of ['request', 'connect']) {
    server.on(event, ({ url, headers }) => {
      requests.push({ target: url, authorization: headers['proxy-authorization'] });
    });
  }
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    host,
    url: `http://${host}`,
    requests,
    countTo: (prefix: string) => requests.filter(({ target }) => target.startsWith(prefix)).length,
  };
}
