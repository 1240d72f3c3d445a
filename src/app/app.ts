import type { Probot } from 'probot';
import { checkKey, readOwnLogin } from './credentials.js';
import type { HttpRoute } from './http.js';
import { installationTokens } from './installation-tokens.js';
import { keepOutOfLog, warnOf } from './log.js';
import { Metrics } from './metrics.js';
import { acknowledgeOrder } from './receive/acknowledge-order.js';
import { receiveDelivery } from './receive/receive-delivery.js';
import { keepRedelivering } from './receive/redeliver.js';
import { webhookRoute } from './receive/webhook-route.js';
import { repeat } from './repeat.js';
import type { Services } from './services.js';
import { readAppSettings } from './settings.js';
import { statusRoutes } from './status-routes.js';
import { openDatabase, tidy } from './store/database.js';
import { JobQueue } from './store/job-queue.js';
import type { Order } from './store/order.js';
import { recordsIn } from './store/records.js';
import { startWorker, type Worker } from './work/worker.js';

const TIDY_SECONDS = 600;

export interface App {
  route: HttpRoute;
  /** Call once the server listens: a redelivery must find somebody there. */
  begin(): void;
  /** Webhooks are still stored while the jobs drain; `closeServer` is called after that. */
  stop(closeServer?: () => Promise<void>): Promise<void>;
}

/** Puts together the receiver, the worker or both. */
export async function openApp(probot: Probot): Promise<App> {
  const settings = readAppSettings(process.env);
  const { log } = probot;
  const octokit = await probot.auth();
  await checkKey(octokit);
  const database = await openDatabase(settings, warnOf(log, 'Database'));
  const closeAndThrow = async (error: unknown): Promise<never> => {
    await database.close();
    throw error;
  };
  const services: Services = {
    settings,
    log,
    queue: await JobQueue.open(database).catch(closeAndThrow),
    records: recordsIn(database),
    metrics: new Metrics(),
    apiUrl: octokit.request.endpoint.DEFAULTS.baseUrl,
    tokenOf: installationTokens(octokit),
    ownLogin: () => readOwnLogin(octokit),
  };
  const isReceiver = settings.role !== 'worker';
  const worker =
    settings.role === 'receiver' ? null : await startWorker(services).catch(closeAndThrow);
  const endTidying = repeat(TIDY_SECONDS, () => tidy(database), warnOf(log, 'Database'));
  let endRedelivering: (() => void) | undefined;
  let isStopping = false;

  const status = statusRoutes(services, () => isStopping);
  const webhooks = receiver(probot, services, worker);
  return {
    async route(request, response) {
      keepOutOfLog(request);
      return (await status(request, response)) || (isReceiver && webhooks(request, response));
    },
    begin() {
      if (isReceiver) endRedelivering = keepRedelivering(octokit, services);
    },
    async stop(closeServer) {
      isStopping = true;
      log.info('Stopping');
      endRedelivering?.();
      await Promise.all([worker?.drain(), endTidying()]);
      await closeServer?.();
      await database.close();
    },
  };
}

function receiver(probot: Probot, services: Services, worker: Worker | null): HttpRoute {
  const onQueued = (order: Order): void => {
    acknowledgeOrder(order, services);
    worker?.wake();
  };
  return webhookRoute(probot, services, (delivery) =>
    receiveDelivery(delivery, services, onQueued),
  );
}
