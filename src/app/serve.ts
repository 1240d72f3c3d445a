import { setFlagsFromString } from 'node:v8';
import { run, type Probot } from 'probot';
import { ConclaveError, messageOf, UsageError } from '../support/errors.js';
import { useProxy } from '../support/proxy.js';
import { openApp, type App } from './app.js';
import { mistakeInCredentials } from './credentials.js';
import { offerPublicWebhook } from './registration.js';

/** Starts the App's server or, while there is no App yet, Probot's page to register one. */
export async function serve(): Promise<void> {
  // Unasked, Probot would download a client and route every webhook through a public relay.
  process.env.NO_SMEE_SETUP ??= 'true';
  // Where there is much memory, V8 lets garbage grow to three times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  let app: App | undefined;

  async function load(probot: Probot): Promise<void> {
    // Probot has read `.env` by now, which may name a proxy that the command line did not see.
    await useProxy(process.env);
    const { route } = (app = await openApp(probot));
    // An added handler would come after Probot's own webhook route, which this one replaces.
    probot.getNodeMiddleware = () => Promise.resolve(route);
  }

  const server = await run(load).catch(async (error: unknown) => {
    await app?.stop();
    return explainFailure(error);
  });
  const mistake = app === undefined ? mistakeInCredentials(process.env) : null;
  if (mistake !== null) {
    await server.stop();
    throw mistake;
  }
  if (app === undefined)
    offerPublicWebhook(process.env, (note) => void process.stderr.write(`${note}\n`));
  app?.begin();

  const closeServer = (): Promise<void> => server.stop();
  let stopping: Promise<void> | undefined;
  // Probot's own listener exits at once.
  process.removeAllListeners('SIGINT');
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => void (stopping ??= app?.stop(closeServer) ?? closeServer()));
  }
}

function explainFailure(error: unknown): never {
  if (error instanceof ConclaveError) throw error;
  throw new UsageError('The App could not start.', messageOf(error), { cause: error });
}
