import { z } from 'zod';
import { jobForEvent, readPayload, repositoryOfEvent } from '../../tasks/jobs.js';
import { labelOfEvent } from '../label-jobs.js';
import { logHandled } from '../log.js';
import { scheduleOrdersOf } from '../schedule/schedule-orders.js';
import type { Services } from '../services.js';
import type { Order, Work } from '../store/order.js';
import { suiteOfEvent } from '../suite-jobs.js';
import { cacheFolderOf } from '../work/cache-folders.js';

const installationEvent = z.object({
  action: z.string(),
  installation: z.object({ id: z.int() }),
  repositories_removed: z.array(z.object({ id: z.int() })).default([]),
});

const NEWS_ACTIONS = ['opened', 'synchronize'];

const placedEvent = z.object({
  action: z.string(),
  installation: z.object({ id: z.int() }),
  repository: z.object({ id: z.int() }),
});

export interface Delivery {
  id: string;
  name: string;
  payload: unknown;
}

export interface Receipt {
  result: 'queued' | 'repeated' | 'ignored' | 'not-allowed' | 'uninstalled';
  afterAnswer?: () => void;
}

/** Stores what a webhook asks for. It asks GitHub nothing, so that the answer is never late. */
export async function receiveDelivery(
  delivery: Delivery,
  services: Services,
  onQueued: (order: Order) => void,
): Promise<Receipt> {
  const { settings, queue, log } = services;
  const handled = (result: Receipt['result']): Receipt => {
    logHandled(log, delivery.id);
    return { result };
  };
  if (await forgetUninstalled(delivery.name, delivery.payload, services)) {
    return handled('uninstalled');
  }
  const orders = ordersOf(delivery);
  const [order] = orders;
  if (order === undefined) return handled('ignored');
  const account = order.repository.owner.toLowerCase();
  if (settings.allowedAccounts?.includes(account) === false) {
    log.warn({ delivery: delivery.id }, `${account} is not in CONCLAVE_ALLOWED_ACCOUNTS.`);
    return handled('not-allowed');
  }
  const added = await Promise.all(orders.map((each) => queue.add(each)));
  if (!added.includes(true)) return { result: 'repeated' };
  return {
    result: 'queued',
    afterAnswer: () => {
      onQueued(order);
    },
  };
}

/** They all belong to one account. */
function ordersOf(delivery: Delivery): Order[] {
  const order = orderOf(delivery);
  return order === null ? scheduleOrdersOf(delivery.id, delivery.name, delivery.payload) : [order];
}

function orderOf({ id, name, payload }: Delivery): Order | null {
  const work: Work | null =
    name === 'check_suite'
      ? suiteOfEvent(payload)
      : (labelOfEvent(name, payload) ?? jobForEvent(name, payload));
  if (work === null) return null;
  const { action, installation, repository } = readPayload(placedEvent, name, payload);
  return {
    delivery: id,
    installation: installation.id,
    repository: { id: repository.id, ...repositoryOfEvent(name, payload) },
    work,
    isNews: work.kind === 'pull-request' && NEWS_ACTIONS.includes(action),
  };
}

/** Acts on an event that takes repositories away from the App, and tells whether it was one. */
async function forgetUninstalled(
  name: string,
  payload: unknown,
  { queue, records }: Services,
): Promise<boolean> {
  if (name !== 'installation' && name !== 'installation_repositories') return false;
  const event = readPayload(installationEvent, name, payload);
  const { id } = event.installation;
  if (event.action === 'deleted') {
    await records.removeSchedules(id);
    await queue.discardInstallation(id);
    await records.addRemoval(cacheFolderOf(id));
    return true;
  }
  for (const repository of event.repositories_removed) {
    await records.removeSchedules(id, repository.id);
    await records.addRemoval(cacheFolderOf(id, repository.id));
  }
  return event.repositories_removed.length > 0;
}
