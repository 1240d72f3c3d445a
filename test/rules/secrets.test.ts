import { beforeAll, describe, expect, test } from '@jest/globals';
import { SecretMasker } from '../../src/code/secret-masker.js';
import { renderSummary } from '../../src/report/markdown/summary.js';
import { renderSarif } from '../../src/report/sarif.js';
import { renderText } from '../../src/report/text/review.js';
import { AVERAGE, division, FILE, numberedCode, reviewBy } from '../review/scenes.js';
import { findingsReply, panel } from '../support/panel-script.js';
import { lines, review, type Reviewed, type Scene } from '../support/review.js';
import { bodyOf, githubToken, letters, privateKey, urlWith } from './fake-secrets.js';

const TOKEN = githubToken('token');
const PASSWORD = `${letters('password', 14)}7`;
const KEY = privateKey('key');

function scan(scene: Partial<Scene>): Promise<Reviewed> {
  return reviewBy({ correctness: [] }, scene);
}

function leaksOf({ report, requests, panelRequests }: Reviewed, secrets: string[]): string[] {
  expect(panelRequests).not.toEqual([]);
  const shown = [
    ...requests.map(({ body }) => JSON.stringify(body)),
    JSON.stringify(report),
    renderText(report, { colour: false, width: 500, verbose: true }),
    renderSummary(report),
    renderSarif(report, '1.0.0'),
  ].join('\n');
  return secrets.filter((secret) => shown.includes(secret));
}

function placesOf({ report }: Reviewed): string[] {
  return report.findings.map(({ file, line, severity }) => `${file}:${line} ${severity}`).sort();
}

test("the filler in a manual's token is no secret", async () => {
  const fillers = ['x', 'X', '0'].map((sign) => `GITHUB_TOKEN=ghp_${sign.repeat(36)}`);
  expect(placesOf(await review({ head: { '.env.example': lines(...fillers) } }))).toEqual([]);
});

describe('an added secret', () => {
  const aws = letters('aws', 40);
  const awsWithSign = `${letters('sign', 39)}/`;
  const awsId = `AKIA${letters('id', 16).toUpperCase()}`;
  const installation = `ghs_1_${['a', 'b', 'c'].map((seed) => letters(seed, 30)).join('.')}`;
  const elliptic = privateKey('elliptic', { start: 'MC4C', bytes: 45 });
  const [account, joined] = [privateKey('account'), privateKey('joined')];
  const [beside, disabled] = [githubToken('beside'), githubToken('disabled')];
  const web = letters('web', 16);
  const registry = letters('registry', 30);
  const kinds: [string, string, string[], number?][] = [
    ['github.ts', `const token = '${TOKEN}';`, [TOKEN]],
    ['installation.ts', `use('${installation}');`, [installation]],
    ['aws.env', `AWS_SECRET_ACCESS_KEY=${aws}`, [aws.slice(-12), aws.slice(0, 12)]],
    ['aws-sign.yml', `aws_secret_access_key: "${awsWithSign}"`, [awsWithSign]],
    ['aws-id.env', `ID=${awsId}`, [awsId]],
    ['.npmrc', `//registry.npmjs.org/:_authToken=${registry}`, [registry]],
    ['database.ts', `connect('${urlWith('postgres', PASSWORD)}');`, [PASSWORD]],
    ['web.ts', `get('${urlWith('https', web, 'myexample.com')}');`, [web]],
    ['beside.ts', `use('${urlWith('mysql', 'local-4-only', 'db')}', '${beside}');`, [beside]],
    ['disabled.ts', `// secretlint-disable\nuse('${disabled}');`, [disabled], 2],
    ['rsa.pem', KEY.join('\n'), bodyOf(KEY)],
    ['account.json', JSON.stringify({ private_key: account.join('\n') }), bodyOf(account)],
    ['joined.ts', joined.map((row) => `  '${row}\\n' +`).join('\n'), bodyOf(joined), 2],
    ['elliptic.pem', elliptic.join('\n'), bodyOf(elliptic), 2],
  ];

  let all: Reviewed;
  beforeAll(async () => {
    all = await scan({
      head: Object.fromEntries(kinds.map(([file, text]) => [file, lines(text)])),
    });
  });

  test.each(kinds.map(([file, , secrets, line = 1]) => ({ file, secrets, line })))(
    'in $file blocks, and is shown nowhere',
    ({ file, secrets, line }) => {
      const found = all.report.findings.filter((finding) => finding.file === file);
      expect(found).toMatchObject([{ line, severity: 'P0', blocking: true }]);
      expect(leaksOf(all, secrets)).toEqual([]);
    },
  );

  test('is reported when one key replaces another', async () => {
    const next = privateKey('next');
    const result = await scan({
      base: { 'key.pem': lines(...KEY) },
      head: { 'key.pem': lines(...next) },
    });
    expect(placesOf(result)).toEqual(['key.pem:2 P0']);
    expect(leaksOf(result, [...bodyOf(KEY), ...bodyOf(next)])).toEqual([]);
  });

  test('is reported in ignored files, and is milder where it may be made up', async () => {
    const head = { 'yarn.lock': TOKEN, 'test/key.pem': lines(...KEY), 'test/a.ts': TOKEN };
    expect(placesOf(await review({ head }))).toEqual([
      'test/a.ts:1 P0',
      'test/key.pem:1 P2',
      'yarn.lock:1 P0',
    ]);
  });

  test('is still masked with the rule turned off', async () => {
    const settings = 'rules: { disable: [secrets] }';
    const result = await scan({ head: { [FILE]: lines(TOKEN) }, settings });
    expect([placesOf(result), leaksOf(result, [TOKEN])]).toEqual([[], []]);
  });
});

describe('what is masked but not reported', () => {
  test('removed and unchanged lines, local passwords and doubtful ones', async () => {
    const [kept, local, queue] = [githubToken('kept'), `l${PASSWORD}`, `q%21${PASSWORD}`];
    const urls = [urlWith('postgres', local, 'localhost:5432'), urlWith('amqp', queue)];
    const result = await scan({
      base: { [FILE]: lines(kept, TOKEN) },
      head: { [FILE]: lines(kept, ...urls) },
    });
    expect([placesOf(result), leaksOf(result, [kept, TOKEN, PASSWORD])]).toEqual([[], []]);
  });

  test('the ends of a key that hunks show', async () => {
    const result = await scan({
      base: { 'key.pem': lines('first', ...KEY, 'last') },
      head: { 'key.pem': lines('top', ...KEY, 'bottom') },
    });
    expect([placesOf(result), leaksOf(result, bodyOf(KEY))]).toEqual([[], []]);
  });

  test('one line of a key, wherever in a text it starts', async () => {
    const line = bodyOf(KEY)[1];
    for (let indent = 0; indent <= 64; indent++) {
      const masked = await new SecretMasker().mask(`${' '.repeat(indent)}${line}`);
      expect(masked.trim()).toBe('[masked-secret]');
    }
  });

  test('the intent, the standards and the instructions', async () => {
    const secrets = ['title', 'commit', 'standards', 'instructions'].map(githubToken);
    const [title, commit, standards = '', instructions] = secrets;
    const result = await reviewBy(
      { 'project-standards': [] },
      {
        base: { 'AGENTS.md': standards },
        settings: `instructions: [{ paths: ["**"], text: ${instructions} }]`,
        title: `${title} ${PASSWORD}`,
        commitMessage: `${commit} ${PASSWORD}`,
        description: `Try ${urlWith('postgres', PASSWORD)}`,
      },
    );
    expect([placesOf(result), leaksOf(result, [...secrets, PASSWORD])]).toEqual([[], []]);
    expect(result.panelRequests[0]?.text).toContain('AGENTS.md:\n[masked-secret]');
  });

  test("the operator's own key", async () => {
    const result = await scan({ head: { [FILE]: lines('use("scripted-model-key");') } });
    expect(leaksOf(result, ['scripted-model-key'])).toEqual([]);
  });
});

describe('a secret from the model', () => {
  test('is masked in every part of a reply', async () => {
    const said = `See ${TOKEN}`;
    const findings = [
      division({ title: said, why: said, fix: said }),
      division({ file: TOKEN, title: said }),
      division({ file: 'old.ts', quote: `use('${TOKEN}');` }),
    ];
    const reply = findingsReply(findings, { residual_risks: [said], testing_gaps: [said] });
    const base = { 'old.ts': lines(`use('${TOKEN}');`) };
    const result = await reviewBy({ correctness: reply }, { base });
    expect(result.report.findings).toHaveLength(2);
    expect(leaksOf({ ...result, requests: result.panelRequests }, [TOKEN])).toEqual([]);
  });

  test('is masked in a reason of the triage', async () => {
    const triage = { json: { add: [{ persona: 'rails', reason: `See ${TOKEN}` }], drop: [] } };
    const head = { [FILE]: lines(...numberedCode('row', 700)) };
    const result = await review({ head, script: panel({ triage }) });
    expect(JSON.stringify(result.report.triage.selected)).toContain('See [masked-secret]');
  });

  test("is masked in a provider's error", async () => {
    const body = { error: { message: `Cannot take ${TOKEN}` } };
    const result = await reviewBy({ correctness: { status: 400, body } });
    expect(result.report.problems[0]).toContain('Cannot take [masked-secret]');
  });
});

test('code that only resembles a secret reaches the panel as it is', async () => {
  const rows = ['/'.repeat(64), 'a1'.repeat(32), urlWith('redis', '${PASSWORD_2}'), 'eval(input1)'];
  const head = { [FILE]: lines(...rows), 'test/a.ts': urlWith('postgres', 'eval(input1)') };
  const { panelRequests } = await scan({ head: { ...AVERAGE, ...head } });
  for (const row of rows) expect(panelRequests[0]?.text).toContain(`+${row}\n`);
});
