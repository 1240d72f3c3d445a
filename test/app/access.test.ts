import { describe, expect, it, jest } from '@jest/globals';
import { watchApp } from '../support/app-process.js';
import { appEnvironment, MANIFEST, startApp } from '../support/app-server.js';
import { afterTest, startScenario } from '../support/scenario.js';

jest.setTimeout(180_000);

describe("the App's access", () => {
  it('gets a new token after a grant or a revocation', async () => {
    const scenario = await startScenario();
    const { github } = scenario;
    const app = await startApp(scenario);
    github.app.permissions = { ...MANIFEST.default_permissions, checks: 'read' };
    await app.send('pull_request', scenario.payload());
    expect(scenario.gate()).toBeUndefined();

    github.app.permissions = { ...MANIFEST.default_permissions };
    await app.send('pull_request', scenario.payload('reopened'));
    expect(scenario.gate()?.state).toBe('success');

    github.tokens.clear();
    scenario.push({ 'notes.txt': 'More\n' });
    await app.send('pull_request', scenario.payload('synchronize'));
    expect(scenario.gate()?.state).toBe('success');
    expect(github.requestsTo('apps.createInstallationAccessToken')).toHaveLength(3);
  });

  it('is registered with a public address for webhooks', async () => {
    const environment = await appEnvironment(await startScenario(), { CONCLAVE_DATA_DIR: '' });
    const app = watchApp({ ...environment, APP_ID: '', PRIVATE_KEY: '' });
    afterTest(app.kill);
    await app.logged(/Webhook URL/);
    const webhookWith = async (headers = {}) => {
      const page = await fetch(new URL('/probot', app.webhookUrl), { headers });
      return /"hook_attributes":{"url":"(.*?)"/.exec(await page.text())?.[1];
    };
    const proxied = { 'x-forwarded-host': 'bot.example.org', 'x-forwarded-proto': 'https' };
    expect(await webhookWith(proxied)).toBe('https://bot.example.org/api/github/webhooks');
    expect(await webhookWith()).toBe('https://your-host.example.com/api/github/webhooks');
  });
});
