import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { lock } from 'proper-lockfile';
import { createEmbedded } from '../../src/app/store/embedded.js';
import type { FakeGitHub } from './github/fake-github.js';
import { BUILD, PROJECT, startNode, type Variables } from './product.js';
import { temporaryFolder } from './repository.js';
import type { ScriptedModel } from './scripted-model.js';

export const SECRET = 'webhook-secret';
export const REPOSITORY_ID = 1234;

/** A server on which tests may create databases. `.ci/with-postgres` sets it. */
export const POSTGRES_URL = process.env.CONCLAVE_TEST_POSTGRES;

export async function appVariables(github: FakeGitHub, model: ScriptedModel) {
  return {
    ...model.environment,
    APP_ID: String(github.app.id),
    PRIVATE_KEY: github.app.privateKey,
    WEBHOOK_SECRET: SECRET,
    GHE_HOST: github.host,
    GHE_PROTOCOL: 'http',
    HOST: '127.0.0.1',
    PORT: String(await freePort()),
    LOG_FORMAT: 'json',
    LOG_LEVEL: 'debug',
    NO_SMEE_SETUP: 'true',
  };
}

/** Starts the built `conclave serve`, and follows its log. */
export function watchApp(environment: Variables) {
  const child = startNode([`${BUILD}/cli.js`, 'serve'], { environment });
  const exited = once(child, 'close').then(([code]) => code as number | null);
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
  const url = `http://127.0.0.1:${environment.PORT}`;
  return {
    child,
    exited,
    logged,
    log: () => log,
    kill: () => (child.kill('SIGKILL'), exited),
    webhookUrl: `${url}/api/github/webhooks`,
    async get(path: string) {
      const answer = await fetch(url + path);
      return { status: answer.status, text: await answer.text() };
    },
  };
}

/** A data folder with an empty embedded database. Creating one is slow, so it is copied. */
export async function seededFolder() {
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const cache = join(PROJECT, 'node_modules/.cache');
  const seed = join(cache, `pglite-${dependencies['@electric-sql/pglite']}`);
  if (!existsSync(seed)) {
    mkdirSync(cache, { recursive: true });
    const retries = { retries: 120, factor: 1, minTimeout: 500 };
    const unlock = await lock(seed, { realpath: false, stale: 30_000, retries });
    if (!existsSync(seed)) await createEmbedded(seed);
    await unlock();
  }
  const folder = temporaryFolder();
  cpSync(seed, join(folder, 'queue'), { recursive: true });
  return folder;
}

/** In place of waiting until the locks of a killed process are stale. */
export function expireLocks(dataFolder: string) {
  for (const name of ['queue.lock', 'git/1.lock']) {
    rmSync(join(dataFolder, name), { recursive: true, force: true });
  }
}

/** The URL of a new database on the server of `POSTGRES_URL`. */
export function createPostgresDatabase() {
  const url = new URL(POSTGRES_URL!);
  url.pathname = `conclave_${randomUUID().replaceAll('-', '')}`;
  execFileSync('psql', ['-X', '-c', `CREATE DATABASE ${url.pathname.slice(1)}`, POSTGRES_URL!]);
  return url.href;
}

/** Probot takes port 0 to mean 3000. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
