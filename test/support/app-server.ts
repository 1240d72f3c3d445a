import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parse } from 'yaml';
import { deliver } from './github/payloads.js';
import { BUILD, PROJECT, startNode, type Variables } from './product.js';
import { temporaryFolder } from './repository.js';
import { afterTest, type Scenario } from './scenario.js';

export const MANIFEST = parse(readFileSync(join(PROJECT, 'app.yml'), 'utf8'));

const SECRET = 'webhook-secret';

export async function appEnvironment({ github, model }: Scenario) {
  return {
    ...model.environment,
    APP_ID: String(github.app.id),
    PRIVATE_KEY: github.app.privateKey,
    WEBHOOK_SECRET: SECRET,
    GHE_HOST: github.host,
    GHE_PROTOCOL: 'http',
    HOST: '127.0.0.1',
    PORT: String(await freePort()),
    CONCLAVE_DATA_DIR: temporaryFolder(),
    LOG_FORMAT: 'json',
    LOG_LEVEL: 'debug',
    NO_SMEE_SETUP: 'true',
  };
}

/** Starts the built `conclave serve`, installed with exactly the permissions in app.yml. */
export async function startApp(scenario: Scenario, overrides: Variables = {}) {
  scenario.github.app.permissions = { ...MANIFEST.default_permissions };
  const environment = { ...(await appEnvironment(scenario)), ...overrides };
  const child = startNode([`${BUILD}/cli.js`, 'serve'], { environment });
  const exited = once(child, 'close').then(([code]) => code as number | null);
  afterTest(() => (child.kill('SIGKILL'), exited));

  let log = '';
  const watchers = new Set<() => void>();
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => {
      log += chunk;
      for (const watcher of watchers) watcher();
    });
  }
  const logged = (pattern: RegExp) =>
    new Promise<void>((resolve, reject) => {
      const look = () => pattern.test(log) && watchers.delete(look) && resolve();
      watchers.add(look);
      look();
      void exited.then((code) => reject(new Error(`The App exited with ${code}:\n${log}`)));
    });
  await logged(/Listening on/);

  const url = `http://127.0.0.1:${environment.PORT}/api/github/webhooks`;
  /** Resolves on the App's answer. `handled` then waits for the work behind it. */
  async function post(event: string, payload: unknown, secret = SECRET) {
    const id = randomUUID();
    const { status } = await deliver(url, secret, event, payload, id);
    return { status, handled: () => logged(new RegExp(`${id}.*Delivery handled`)) };
  }
  return {
    child,
    exited,
    dataFolder: environment.CONCLAVE_DATA_DIR,
    log: () => log,
    post,
    /** Delivers a signed webhook and waits until the App has done all that it asks for. */
    async send(event: string, payload: unknown) {
      const { status, handled } = await post(event, payload);
      if (status !== 200) throw new Error(`The App answered ${status}:\n${log}`);
      await handled();
    },
  };
}

/** Probot takes port 0 to mean 3000. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
