import { z } from 'zod';
import { readPayload } from '../../tasks/jobs.js';
import type { Services } from '../services.js';
import { cacheFolderOf } from '../work/cache-folders.js';

const installationEvent = z.object({
  action: z.string(),
  installation: z.object({ id: z.int() }),
  repositories_removed: z.array(z.object({ id: z.int() })).default([]),
});

/** Acts on an event that takes repositories away from the App, and tells whether it was one. */
export async function forgetUninstalled(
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
