import type { RepositoryCache } from '../../git/remote-repository.js';
import type { ModelAccess } from '../../model/access.js';
import type { Model } from '../../model/model.js';
import { appHost, type AppHost } from '../host.js';
import { tokensOfJob } from '../installation-tokens.js';
import { lineOf } from '../log.js';
import type { AppSettings } from '../settings.js';
import { checkpointedModel } from './checkpointed-model.js';
import { checkpointsOf, type Checkpoints } from './checkpoints.js';
import { HeldGates } from './held-gates.js';
import { meteredModel } from './metered-model.js';
import type { JobAttempt, MainCalls } from './protocol.js';

export interface Workplace {
  main: MainCalls;
  settings: AppSettings;
  apiUrl: string;
  access: ModelAccess;
}

export interface JobHost {
  host: AppHost;
  gates: HeldGates;
  checkpoints: Checkpoints;
}

interface JobParts {
  cache: RepositoryCache;
  /** Ends the review's model calls. */
  stop: AbortSignal;
  /** Ends requests to GitHub. */
  halt: AbortSignal;
}

/** The App's host for one attempt: its model calls are kept and counted, and its gates held. */
export function jobHost(
  { id, order }: JobAttempt,
  { main, settings, apiUrl, access }: Workplace,
  { cache, stop, halt }: JobParts,
): JobHost {
  const { owner, repo } = order.repository;
  const warn = (problem: unknown): void => void main.warn(lineOf(problem), order.delivery);
  const checkpoints = checkpointsOf(id, main, warn);
  const meter = { main, account: owner.toLowerCase(), dailyTokens: settings.dailyTokens, warn };
  const wrap = (model: Model): Model => checkpointedModel(meteredModel(model, meter), checkpoints);
  const host = appHost({
    api: {
      apiUrl,
      // Commands push with git, whose refusals renew nothing, and follow a grant of permissions.
      ...tokensOfJob(main.tokenOf, order.installation, {
        startsFresh: order.work.kind === 'command',
      }),
      usualLogin: () => main.ownLogin(),
      signal: halt,
    },
    repository: { owner, repo },
    cache,
    options: { access: wrapModels(access, wrap), signal: stop },
    warn,
  });
  const gates = new HeldGates((sha, jobId) => host.gate(sha, jobId), checkpoints);
  return { host: { ...host, gate: (sha, jobId) => gates.gate(sha, jobId) }, gates, checkpoints };
}

function wrapModels(access: ModelAccess, wrap: (model: Model) => Model): ModelAccess {
  if (access.models === null) return access;
  const { triage, review, verify, fallbacks = [] } = access.models;
  const wrapped = { triage: wrap(triage), review: wrap(review), verify: wrap(verify) };
  return { ...access, models: { ...wrapped, fallbacks: fallbacks.map(wrap) } };
}
