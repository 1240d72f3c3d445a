import { describe, expect, it } from '@jest/globals';
import { githubToken, privateKey, urlWith } from '../../rules/fake-secrets.js';
import { conclave, conclaveJson } from '../../support/command-line.js';
import { TestRepository, type Files } from '../../support/repository.js';
import { startScenario } from '../../support/scenario.js';
import { reviewAgain, text } from './shop.js';

const TOKEN = githubToken('history');
const LEAK = { 'src/client.js': `export const token = '${TOKEN}';\n` };
const CLEAN = { 'src/client.js': 'export const token = process.env.TOKEN;\n' };
const NOTE = { 'src/note.js': 'export const note = 1;\n' };

const warningAbout = (commit: string) =>
  new RegExp(`GitHub token.*\`${commit.slice(0, 7)}\` still holds it.*src/client.js:1.*revoke it`);

describe('a token that one commit adds and the next removes', () => {
  it.each(['apart', 'together'])('is to be revoked, pushed %s', async (how) => {
    const scenario = await startScenario({ change: NOTE });
    const commit = scenario.push(LEAK);
    if (how === 'apart') {
      expect((await reviewAgain(scenario)).report.secretsInHistory).toBeUndefined();
    }
    scenario.push(CLEAN);
    const { report } = await reviewAgain(scenario);
    expect(scenario.summary?.split('<details>')[0]).toMatch(warningAbout(commit));
    expect(scenario.gate()?.state).toBe('success');
    const sent = [report, scenario.github.requests, scenario.model.requests];
    expect(JSON.stringify(sent)).not.toContain(TOKEN);

    scenario.push({ 'src/other.js': 'other();\n' }, 'main');
    scenario.repository.switchTo('feature').git('merge', 'main');
    await reviewAgain(scenario);
    expect(scenario.summary).toMatch(warningAbout(commit));
  });

  it('is to be revoked even when the commit is force-pushed away', async () => {
    const scenario = await startScenario({ change: LEAK });
    await scenario.review();
    scenario.repository.write(CLEAN);
    scenario.repository.git('commit', '--all', '--amend', '--no-edit');
    await reviewAgain(scenario);
    expect(scenario.summary).toContain('it was pushed. Revoke it.');
  });

  it('is not brought up again once it has been dismissed', async () => {
    const scenario = await startScenario({ change: LEAK });
    const [{ id }] = (await reviewAgain(scenario)).report.findings;
    await scenario.command(`/review dismiss ${id} It is revoked.`);
    scenario.push(CLEAN);
    expect((await reviewAgain(scenario)).report.secretsInHistory).toBeUndefined();
  });
});

describe('in a local range', () => {
  const branchOf = (commits: Files[], base: Files = {}) => {
    const repository = new TestRepository({ 'README.md': 'A shop.\n', ...base });
    repository.switchTo('feature');
    const ids = commits.map((files) => repository.commit(files));
    return { repository, ids, options: { cwd: repository.path } };
  };

  it('each secret is named once, and no other is', async () => {
    const old = `export const old = '${githubToken('base')}';\n`;
    const { ids, options } = branchOf(
      [
        { ...LEAK, 'test/db.test.js': `connect('${urlWith('postgres', 'k8Jq2xWm9Lp')}');\n` },
        { 'src/client.js': `const token = '${TOKEN}';\n`, 'key.pem': text(privateKey('history')) },
        { 'src/old.js': null, 'src/moved.js': old },
        { 'src/client.js': null, 'key.pem': null, 'test/db.test.js': null },
      ],
      { 'src/old.js': old },
    );
    const { report, stdout, code } = await conclaveJson(['review', 'main..feature'], options);
    expect(report.secretsInHistory).toEqual([
      { commit: ids[0], file: 'src/client.js', line: 1, name: 'GitHub token' },
      { commit: ids[1], file: 'key.pem', line: 1, name: 'Private key' },
    ]);
    expect(stdout).not.toContain(TOKEN);
    expect(code).toBe(0);
  });

  it('the terminal says so, also where the removal is not committed yet', async () => {
    const { repository, options } = branchOf([LEAK]);
    repository.write(CLEAN);
    const { stdout } = await conclave(['review'], options);
    expect(stdout.replace(/\s+/g, ' ')).toMatch(/GitHub token.*still holds it.*revoke it/);
  });

  it('a history too large to search is said to be', async () => {
    const { options } = branchOf([
      { 'rows.txt': 'row\n'.repeat(200_001) },
      { 'rows.txt': 'row\n' },
    ]);
    const { report } = await conclaveJson(['review', 'main..feature'], options);
    expect(report.residualRisks).toEqual([
      expect.stringContaining('Not every commit was searched'),
    ]);
  });
});
