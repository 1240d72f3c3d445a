import { expect, test } from '@jest/globals';
import { UsageError } from '../../../src/support/errors.js';
import { proxyVariablesForGit } from '../../../src/support/proxy.js';
import { runAction } from '../action-runner.js';
import { startApp } from '../app-server.js';
import { BUILD, conclave, runNode, type Variables } from '../product.js';
import { startProxy } from '../proxy.js';
import { startScenario, type Scenario } from '../scenario.js';

type Proxy = Awaited<ReturnType<typeof startProxy>>;

function reviewLocally({ repository, model }: Scenario, variables: Variables) {
  const environment = { ...model.environment, ...variables };
  return conclave(['review', 'main..feature'], { cwd: repository.path, environment });
}

const routesTo = ({ requests }: Scenario['model']) => [
  ...new Set(requests.map(({ headers }) => headers.via)),
];

function expectAllThrough(proxy: Proxy, { github, model }: Scenario) {
  expect(routesTo(model)).toEqual(['proxy']);
  const received = [github.requests.length, github.gitRequests.length];
  expect(received).not.toContain(0);
  const prefixes = [`${github.serverUrl}/api/`, github.cloneUrl];
  expect(prefixes.map(proxy.countTo)).toEqual(received);
}

test('the command line reaches the model through a proxy, with its password', async () => {
  const [scenario, proxy] = [await startScenario(), await startProxy()];
  const { code } = await reviewLocally(scenario, { http_proxy: `me:p%40ss@${proxy.host}` });
  expect([code, routesTo(scenario.model)]).toEqual([0, ['proxy']]);
  expect(proxy.requests[0]?.authorization).toBe(`Basic ${btoa('me:p@ss')}`);
});

test('an https address is tunnelled through HTTPS_PROXY', async () => {
  const [{ github, repository }, proxy] = [await startScenario(), await startProxy()];
  repository.git('remote', 'add', 'origin', github.cloneUrl);
  const GITHUB_API_URL = github.apiUrl.replace('http:', 'https:');
  const environment = { HTTPS_PROXY: proxy.url, GITHUB_API_URL, GITHUB_TOKEN: github.actionsToken };
  await conclave(['doctor'], { cwd: repository.path, environment });
  expect(proxy.requests[0]?.target).toBe(github.host);
});

test('the Action sends model, GitHub and git requests through the proxy', async () => {
  const [scenario, proxy] = [await startScenario(), await startProxy()];
  const { outputs } = await runAction(scenario, { environment: { HTTP_PROXY: proxy.url } });
  expect(outputs.status).toBe('complete');
  expectAllThrough(proxy, scenario);
});

test('and none to a host in NO_PROXY', async () => {
  const [scenario, proxy] = [await startScenario(), await startProxy()];
  const environment = { HTTP_PROXY: proxy.url, NO_PROXY: '.example.com, 127.0.0.1' };
  const { outputs } = await runAction(scenario, { environment });
  expect([outputs.status, proxy.requests]).toEqual(['complete', []]);
});

test('the App uses the proxy in both of its threads', async () => {
  const [scenario, proxy] = [await startScenario(), await startProxy()];
  const app = await startApp(scenario, { HTTP_PROXY: proxy.url });
  await app.send('pull_request', scenario.payload());
  expect(scenario.gate()?.state).toBe('success');
  expectAllThrough(proxy, scenario);
});

test('the API leaves its host’s fetch alone', async () => {
  const [{ repository, model }, proxy] = [await startScenario(), await startProxy()];
  const program = `const { review } = await import(${JSON.stringify(`${BUILD}/index.js`)});
    console.log((await review({ range: 'main..feature' })).status);`;
  const { stdout } = await runNode(['--input-type=module', '--eval', program], {
    cwd: repository.path,
    environment: { ...model.environment, HTTP_PROXY: proxy.url },
  });
  expect([stdout, proxy.requests]).toEqual(['complete\n', []]);
});

test('a malformed proxy is a usage error that keeps its password', async () => {
  const scenario = await startScenario();
  const environment = { https_proxy: 'http://me:open#sesame@127.0.0.1:1' };
  const { code, stderr } = await reviewLocally(scenario, environment);
  const action = await runAction(scenario, { environment });
  expect([code, action.code]).toEqual([2, 1]);
  for (const text of [stderr, action.log, action.jobSummary]) {
    expect(text).toMatch(/https\\?_proxy is not/);
    expect(text).not.toContain('sesame');
  }
});

test.each([
  'http://',
  'http://me:12/34@proxy:3128',
  'http://me:100%@proxy:3128',
  'http://proxy:port',
  'ftp://proxy:21',
  '"http://proxy:3128"',
])('%s is refused', (HTTPS_PROXY) => {
  expect(() => proxyVariablesForGit({ HTTPS_PROXY })).toThrow(UsageError);
});

test.each([
  [
    { HTTPS_PROXY: 'proxy.example' },
    { https_proxy: 'http://proxy.example:80', http_proxy: undefined },
  ],
  [
    { HTTP_PROXY: 'a:1', https_proxy: ' ' },
    { http_proxy: 'http://a:1', https_proxy: 'http://a:1' },
  ],
  [{ HTTPS_PROXY: 'a:1', https_proxy: 'socks5h://b' }, { https_proxy: 'socks5h://b:1080' }],
  [{ HTTP_PROXY: 'a:1', NO_PROXY: 'x y' }, { no_proxy: 'x,y,localhost,127.0.0.1,[::1],::1' }],
  [{ HTTP_PROXY: 'a:1', no_proxy: 'x,*' }, { no_proxy: '*' }],
])('%j is read as %j', (environment, variables) => {
  expect(proxyVariablesForGit(environment)).toMatchObject(variables);
});
