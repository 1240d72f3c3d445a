import type { MessagePort, Worker } from 'node:worker_threads';
import { messageOf } from '../../support/errors.js';

type Handler = (...values: unknown[]) => unknown;

/** Errors cross a thread's edge without their fields, so the two that matter are sent by hand. */
interface Failure {
  message: string;
  status?: number;
}

type Message =
  | { id: number; name: string; values: unknown[] }
  | { id: number; value?: unknown; failure?: Failure };

interface Channel<Theirs> {
  call: Theirs;
  /** Rejects the calls that are still open. */
  close(reason: Error): void;
}

/** Lets two threads call each other's asynchronous functions with plain data. */
export function openChannel<Theirs extends object>(
  port: MessagePort | Worker,
  ours: object,
): Channel<Theirs> {
  const open = new Map<number, { resolve: Handler; reject: Handler }>();
  let lastId = 0;

  async function serve(id: number, name: string, values: unknown[]): Promise<void> {
    try {
      port.postMessage({ id, value: await (ours as Record<string, Handler>)[name]?.(...values) });
    } catch (error) {
      const { status } = Object(error) as Partial<Failure>;
      port.postMessage({ id, failure: { message: messageOf(error), status } });
    }
  }

  port.on('message', (message: Message) => {
    if ('name' in message) return void serve(message.id, message.name, message.values);
    const { id, value, failure } = message;
    if (failure) open.get(id)?.reject(Object.assign(new Error(failure.message), failure));
    else open.get(id)?.resolve(value);
    open.delete(id);
  });

  const send = (name: string, values: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      open.set(++lastId, { resolve, reject });
      port.postMessage({ id: lastId, name, values });
    });

  return {
    call: new Proxy({} as Theirs, {
      get:
        (_, name: string) =>
        (...values: unknown[]) =>
          send(name, values),
    }),
    close(reason) {
      for (const { reject } of open.values()) reject(reason);
      open.clear();
    },
  };
}
