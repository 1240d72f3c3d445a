import { RepositoryCache } from '../../git/remote-repository.js';
import { acknowledge } from '../../tasks/commands/acknowledge.js';
import { appHost } from '../host.js';
import { tokensOfJob } from '../installation-tokens.js';
import { warnOf } from '../log.js';
import type { Services } from '../services.js';
import type { Order } from '../store/order.js';

/** A command's reaction does not wait its turn. The job reacts again, in case this one is lost. */
export function acknowledgeOrder(
  { delivery, installation, repository, work }: Order,
  { apiUrl, tokenOf, settings, log }: Services,
): void {
  if (work.kind !== 'command') return;
  const warn = warnOf(log.child({ delivery }), 'No reaction yet');
  const host = appHost({
    api: { apiUrl, ...tokensOfJob(tokenOf, installation) },
    repository: { owner: repository.owner, repo: repository.repo },
    // A reaction needs neither of these.
    cache: new RepositoryCache(settings.dataFolder, {}),
    options: { access: { models: null, missing: null, secretValues: [] } },
    warn,
  });
  acknowledge(work, host).catch(warn);
}
