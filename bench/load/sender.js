// Runs in a process of its own, so that the work of the fakes is not counted as the App's delay.
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const [{ url, secret, perSecond, deliveries }] = await once(process, 'message');

/** Each is sent at its own time, whether or not those before it have been answered. */
async function send({ id, body, push }, index) {
  await sleep((index * 1000) / perSecond);
  if (push) writeFileSync(push.file, `${push.sha}\n`, { flag: 'r+' });
  const headers = {
    'content-type': 'application/json',
    'x-github-event': 'pull_request',
    'x-github-delivery': id,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
  const sentAt = performance.now();
  const [answer] = await once(request(url, { method: 'POST', headers }).end(body), 'response');
  const words = await text(answer);
  if (answer.statusCode !== 200) throw new Error(`The App answered ${answer.statusCode}: ${words}`);
  return performance.now() - sentAt;
}

// The first request of a process loads Node's HTTP client, which is no delay of the App's either.
await text((await once(request(new URL('/healthz', url)).end(), 'response'))[0]);
process.send(await Promise.all(deliveries.map(send)), () => process.exit());
