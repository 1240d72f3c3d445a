import { describe, expect, it } from '@jest/globals';
import { conclave, conclaveJson } from '../support/command-line.js';
import { mergeGroupPayload } from '../support/github/payloads.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario, type ScenarioOptions } from '../support/scenario.js';

const OWN = '.github/conclave.yml';
const OWNERS = `example/.github:${OWN}`;
const SHARED = `example/shared:${OWN}`;
const STRICT = 'gate: { fail_on: P1 }';
const LENIENT = 'gate: { on_incomplete: pass }';

async function start(elsewhere: Record<string, string | Buffer>, options: ScenarioOptions = {}) {
  const scenario = await startScenario({
    opinions: { correctness: [averageFinding()] },
    ...options,
  });
  for (const [name, text] of Object.entries(elsewhere))
    scenario.github.filesElsewhere.set(name, text);
  return scenario;
}

const reads = ({ github }: Scenario) => github.requestsTo('repos.getContent').length;

function signedIn({ github, model }: Scenario) {
  return { ...model.environment, GITHUB_API_URL: github.apiUrl, GITHUB_TOKEN: github.actionsToken };
}

describe("the owner's .github repository", () => {
  it.each(['app', 'action'] as const)('gives the %s settings, and is named', async (as) => {
    const scenario = await start({ [OWNERS]: STRICT }, { as });
    const { report } = await scenario.review();
    expect(scenario.gate()?.state).toBe('failure');
    expect(report?.settings).toEqual({ files: [OWNERS] });
    expect(scenario.summary).toContain(`Settings from \`${OWNERS}\``);
    expect(reads(scenario)).toBe(1);
  });

  it('may spell the file .yaml, and save it as UTF-16', async () => {
    const saved = Buffer.from(`\ufeff${STRICT}\r\n`, 'utf16le');
    const scenario = await start({ 'example/.github:.github/conclave.yaml': saved });
    await scenario.review();
    expect(scenario.gate()?.state).toBe('failure');
  });

  it.each([
    ['is not there', {}, undefined, [], 2],
    ['is not asked where there is a file, even an empty one', { [OWNERS]: STRICT }, '#', [OWN], 0],
  ])('%s', async (_name, elsewhere, settings, files, requests) => {
    const scenario = await start(elsewhere, { settings });
    expect((await scenario.review()).report?.settings).toEqual({ files });
    expect(scenario.gate()?.state).toBe('success');
    expect(reads(scenario)).toBe(requests);
  });

  it('has the change read again once its settings change', async () => {
    const scenario = await start({ [OWNERS]: 'language: English' });
    await scenario.review();
    const asked = scenario.model.requests.length;
    await scenario.review('synchronize');
    expect(scenario.model.requests).toHaveLength(asked);
    scenario.github.filesElsewhere.set(OWNERS, STRICT);
    await scenario.review('synchronize');
    expect(scenario.model.requests.length).toBeGreaterThan(asked);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('holds in the merge queue', async () => {
    const scenario = await start({ [OWNERS]: STRICT });
    const { github, pullRequest } = scenario;
    const { gate } = await scenario.run('merge_group', mergeGroupPayload(github, pullRequest));
    expect(gate?.state).toBe('failed');
  });

  it('holds for scheduled plans', async () => {
    const scenario = await start({ [OWNERS]: 'plans:\n  path: [a]' }, { as: 'action' });
    await expect(scenario.run('schedule', scenario.payload())).rejects.toThrow(`${OWNERS}:2:`);
  });
});

describe('_extends', () => {
  it("follows a chain through each of Probot's forms, with --pr too", async () => {
    const scenario = await start(
      {
        [SHARED]: '_extends: other/policies:review/base.yaml',
        'other/policies:review/base.yaml': '_extends: .github',
        [OWNERS]: STRICT,
      },
      { settings: `_extends: shared\n${LENIENT}` },
    );
    const { code, stdout } = await conclave(['review', '--pr', 'example/project#1'], {
      environment: signedIn(scenario),
    });
    expect(code).toBe(1);
    const chain = [OWN, SHARED, 'other/policies:review/base.yaml', OWNERS];
    expect(stdout.replace(/\s+/g, ' ')).toContain(chain.join(', which extends '));
    expect(reads(scenario)).toBe(3);
  });

  it.each([
    ['is missing', {}, /conclave\.yml:2: "_extends" names example\/shared.*give access/],
    ['has a mistake', { [SHARED]: '\ngate:\n  fail_in: P1' }, /shared:\S+:3: Unknown.*fail_on/],
    ['is no YAML', { [SHARED]: 'a: [' }, /shared:\S+:1: Not valid YAML/],
    ['is binary', { [SHARED]: Buffer.from([1, 0, 2, 0, 0, 0, 3]) }, /binary.*plain YAML/],
    ['names nonsense', { [SHARED]: '_extends: a/b/c' }, /shared:\S+:1: "_extends": Write REPO/],
    ['loops', { [SHARED]: '_extends: .github', [OWNERS]: '_extends: shared' }, /:1: .*loop/],
  ])('fails the gate where it %s', async (_name, elsewhere, message) => {
    const scenario = await start(elsewhere, { settings: `${LENIENT}\n_extends: shared` });
    await expect(scenario.review()).rejects.toThrow(message);
    expect(scenario.gate()?.state).toBe('failure');
    expect(scenario.model.requests).toEqual([]);
  });

  it.each([
    [403, `${LENIENT}\n_extends: shared`, /shared.*conclave\.yml:2.*403.*contents: read/],
    [403, undefined, /example\/\.github.*403/],
    [451, undefined, /example\/\.github.*451/],
    [429, `${LENIENT}\n_extends: shared`, /shared.*429.*rate limit/],
    [200, undefined, /example\/\.github.*not what GitHub's API sends/],
  ])('fails the gate where GitHub answers %d', async (status, settings, message) => {
    const scenario = await start({}, { settings, as: 'action' });
    const headers = { 'retry-after': '86400' };
    const fault = { status, times: Infinity, ...(status === 429 && { headers }) };
    scenario.github.intercept('repos.getContent', fault);
    await expect(scenario.review()).rejects.toThrow(message);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it.each([
    ['_extends: shared', []],
    ['_extends: https://example.com/a', ['invalid-settings']],
  ])('is known to the rule on changed settings: %s', async (text, reviewers) => {
    const scenario = await start({}, { change: { [OWN]: `${text}\n` }, opinions: {} });
    const { report } = await scenario.review();
    expect(report?.findings.flatMap((finding) => finding.reviewers)).toEqual(reviewers);
  });

  it('is accepted by a local run, which says what it did not apply', async () => {
    const scenario = await start({ [SHARED]: STRICT }, { settings: '_extends: shared' });
    const options = { cwd: scenario.repository.path, environment: signedIn(scenario) };
    const { code, report } = await conclaveJson(['review'], options);
    expect([code, report.settings]).toEqual([0, { files: [OWN], notApplied: 'shared' }]);
    for (const command of ['review', 'triage', 'stack', 'plans']) {
      const { stdout, stderr } = await conclave([command], options);
      expect((stdout + stderr).replace(/\s+/g, ' ')).toMatch(/Not applied: .* from shared/);
    }
    expect(scenario.github.requests).toEqual([]);
  });

  it('is followed by doctor where there is a token', async () => {
    const scenario = await start({ [SHARED]: 'depht: quick' }, { settings: '_extends: shared' });
    const { repository, github } = scenario;
    repository.git('remote', 'add', 'origin', github.cloneUrl);
    const alone = await conclave(['doctor'], { cwd: repository.path });
    expect(alone.stdout).toMatch(/note +settings .*Not applied/);
    const environment = { ...signedIn(scenario), CONCLAVE_MODEL: 'none' };
    const { stdout } = await conclave(['doctor'], { cwd: repository.path, environment });
    expect(stdout).toMatch(/broken +settings +example\/shared:\S+:1: Unknown key/);
  });
});
