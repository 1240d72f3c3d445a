import { z } from 'zod';
import { readPayload } from '../../tasks/jobs.js';
import type { Order } from '../store/order.js';

const installation = z.object({ id: z.int() });
const repository = z.object({ id: z.int(), full_name: z.string() });

const pushEvent = z.object({
  ref: z.string(),
  installation,
  repository: repository.extend({ default_branch: z.string() }),
});
const installationEvent = z.object({
  action: z.string(),
  installation,
  repositories: z.array(repository).nullish(),
  repositories_added: z.array(repository).nullish(),
});

/** An order to read the schedule again, for each repository where an event may have changed it. */
export function scheduleOrdersOf(delivery: string, name: string, payload: unknown): Order[] {
  const event = affectedBy(name, payload);
  if (event === null) return [];
  return event.repositories.map(({ id, full_name: fullName }) => {
    const [owner = '', repo = ''] = fullName.split('/');
    return {
      delivery,
      installation: event.installation.id,
      repository: { id, owner, repo },
      work: { kind: 'schedule', isDue: false },
    };
  });
}

function affectedBy(
  name: string,
  payload: unknown,
): { installation: { id: number }; repositories: z.output<typeof repository>[] } | null {
  if (name === 'push') {
    const event = readPayload(pushEvent, name, payload);
    const isDefault = event.ref === `refs/heads/${event.repository.default_branch}`;
    return isDefault ? { ...event, repositories: [event.repository] } : null;
  }
  if (name !== 'installation' && name !== 'installation_repositories') return null;
  const event = readPayload(installationEvent, name, payload);
  if (event.action !== 'created' && event.action !== 'added') return null;
  return { ...event, repositories: event.repositories_added ?? event.repositories ?? [] };
}
