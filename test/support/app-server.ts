import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { appVariables, REPOSITORY_ID, SECRET, seededFolder, watchApp } from './app-process.js';
import { deliver } from './github/payloads.js';
import { PROJECT, type Variables } from './product.js';
import { afterTest, type Scenario } from './scenario.js';

export const MANIFEST = parse(readFileSync(join(PROJECT, 'app.yml'), 'utf8'));

export async function appEnvironment({ github, model }: Scenario, overrides: Variables = {}) {
  const folder = overrides.CONCLAVE_DATA_DIR ?? (await seededFolder());
  return { ...(await appVariables(github, model)), CONCLAVE_DATA_DIR: folder, ...overrides };
}

/** Starts the built `conclave serve`, installed with exactly the permissions in app.yml. */
export async function startApp(scenario: Scenario, overrides: Variables = {}) {
  scenario.github.app.permissions = { ...MANIFEST.default_permissions };
  const environment = await appEnvironment(scenario, overrides);
  const app = watchApp(environment);
  afterTest(app.kill);
  await app.logged(/Listening on/);
  if (overrides.CONCLAVE_ROLE !== 'worker') await app.logged(/Asked again for/);

  /** Resolves on the App's answer. `handled` then waits for the work behind it. */
  async function post(event: string, payload: any, secret = SECRET, id: string = randomUUID()) {
    // The recorded examples behind the payloads come from different repositories.
    const repository = payload.repository && { ...payload.repository, id: REPOSITORY_ID };
    const answer = await deliver(app.webhookUrl, secret, event, { ...payload, repository }, id);
    const handled = () => app.logged(new RegExp(`${id}.*Delivery handled`));
    return { id, status: answer.status, text: (await answer.text()).trim(), handled };
  }
  return {
    ...app,
    dataFolder: environment.CONCLAVE_DATA_DIR,
    post,
    /** Delivers a signed webhook and waits until the App has done all that it asks for. */
    async send(event: string, payload: unknown) {
      const { status, handled } = await post(event, payload);
      if (status !== 200) throw new Error(`The App answered ${status}:\n${app.log()}`);
      await handled();
    },
  };
}
