import type { IncomingMessage } from 'node:http';
import type { Probot } from 'probot';
import { UsageError } from '../../support/errors.js';
import { answer, pathOf, within, type HttpRoute } from '../http.js';
import { lineOf } from '../log.js';
import type { Services } from '../services.js';
import type { Delivery, Receipt } from './receive-delivery.js';

/** GitHub sends nothing larger. */
const MOST_BYTES = 25 * 2 ** 20;
/** GitHub waits ten seconds. */
const STORING_SECONDS = 8;

/**
 * Answers 200 only once the job is stored. Probot's own route reports success after nine seconds
 * whatever has happened, and logs the payload of a delivery that fails, source code and all.
 */
export function webhookRoute(
  app: Probot,
  { log, metrics }: Services,
  receive: (delivery: Delivery) => Promise<Receipt>,
): HttpRoute {
  return async (request, response) => {
    if (request.method !== 'POST' || pathOf(request) !== app.webhookPath) return false;
    const id = headerOf(request, 'x-github-delivery');
    try {
      const payload = await readSigned(request, app);
      const delivery = { id, name: headerOf(request, 'x-github-event'), payload };
      const { result, afterAnswer } = await within(STORING_SECONDS, receive(delivery));
      metrics.countDelivery(result);
      answer(response, 200, result);
      afterAnswer?.();
      return true;
    } catch (error) {
      const isInvalid = error instanceof UsageError;
      metrics.countDelivery(isInvalid ? 'invalid' : 'failed');
      log[isInvalid ? 'warn' : 'error']({ delivery: id }, lineOf(error));
      if (isInvalid) return answer(response, 400, error.message);
      return answer(response, 503, 'The job could not be stored.');
    }
  };
}

async function readSigned(request: IncomingMessage, app: Probot): Promise<unknown> {
  const body = await readBody(request);
  const signature = headerOf(request, 'x-hub-signature-256');
  if (!body || !signature || !(await app.webhooks.verify(body, signature))) {
    throw new UsageError(
      'The signature does not match.',
      "WEBHOOK_SECRET must be the secret in the App's settings.",
    );
  }
  if (!headerOf(request, 'x-github-delivery')) {
    throw new UsageError('The delivery has no id.', 'Pass on the headers that GitHub sent.');
  }
  try {
    return JSON.parse(body);
  } catch {
    throw new UsageError('The delivery is not JSON.', 'Pass the event as GitHub sent it.');
  }
}

async function readBody(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MOST_BYTES) chunks.push(chunk);
  }
  if (size > MOST_BYTES) throw new UsageError('The delivery is larger than 25 MB.', '');
  return Buffer.concat(chunks).toString('utf8');
}

function headerOf({ headers }: IncomingMessage, name: string): string {
  return String(headers[name] ?? '');
}
