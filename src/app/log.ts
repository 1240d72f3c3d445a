import type { IncomingMessage } from 'node:http';
import type { Probot } from 'probot';
import { plainText } from '../report/text/plain-text.js';
import { messageOf } from '../support/errors.js';

export type Log = Probot['log'];

/** An error is never logged whole: it may hold a request, and its later lines may quote a file. */
export function lineOf(error: unknown): string {
  return plainText(messageOf(error).split('\n', 1)[0] ?? '');
}

export function warnOf(log: Log, subject: string): (error: unknown) => void {
  return (error) => {
    log.warn(`${subject}: ${lineOf(error)}`);
  };
}

/** Probot would log every header of every request: signatures, and whatever a proxy adds. */
export function keepOutOfLog(request: IncomingMessage): void {
  request.log.level = 'silent';
}

export function logHandled(log: Log, delivery: string): void {
  log.debug({ delivery }, 'Delivery handled');
}
