import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { modelFinding } from '../support/panel-script.js';
import { TestRepository } from '../support/repository.js';
import { AVERAGE, averageFinding, findingIn, manyFiles } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

describe('reading a pull request', () => {
  it.each([3, 1000])('reads all of %i files in at most 15 requests', async (count) => {
    const spread = [0, 1, 2, 150, 450, 650, 999].filter((index) => index < count);
    const findings = spread.map((index) =>
      findingIn(index, { severity: index > 900 ? 'P0' : 'P1' }),
    );
    const scenario = await startScenario({
      change: manyFiles(count),
      settings: 'personas: { never: [maintainability, testing, adversarial] }',
      opinions: { correctness: findings },
    });
    const { report } = await scenario.review();

    expect(report?.files.filter(({ coverage }) => coverage === 'reviewed')).toHaveLength(count);
    expect(scenario.anchors).toContain(`${findings.at(-1)?.file}:1`);
    for (const { file } of findings) expect(scenario.summary).toContain(file);
    // The App makes one more request, for its token.
    expect(scenario.github.requests.length + 1).toBeLessThanOrEqual(15);
  });

  it('reads from the merge base with a feature branch that has moved on', async () => {
    const repository = new TestRepository({});
    repository.switchTo('lower').commit({ 'lower.js': 'lower();\n' });
    repository.switchTo('feature').commit(AVERAGE);
    repository.switchTo('lower').commit({ 'later.js': 'later();\n' });
    const scenario = await startScenario({ repository, pullRequest: { base: 'lower' } });
    const { report } = await scenario.review();
    expect(report?.files.map(({ path }) => path)).toEqual(['src/average.js']);
  });

  it('fetches a fork by commit from the base repository', async () => {
    const opinions = { correctness: [averageFinding()] };
    const scenario = await startScenario({ pullRequest: { fork: true }, opinions });
    await scenario.review();
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    const elsewhere = ({ path }: { path: string }) => !path.startsWith('/example/project.git/');
    expect(scenario.github.gitRequests.filter(elsewhere)).toEqual([]);
  });

  it('comments on a renamed file and an awkward path under their true names', async () => {
    const kept = 'keep();\n'.repeat(20);
    const awkward = '-a "b" é.js';
    const scenario = await startScenario({
      base: { 'old.js': kept },
      change: { 'old.js': null, 'new.js': `${kept}one();\n`, [awkward]: 'two();\n' },
      opinions: {
        correctness: [
          modelFinding({ file: 'new.js', quote: 'one();' }),
          modelFinding({ file: awkward, quote: 'two();' }),
        ],
      },
    });
    await scenario.review();
    expect(scenario.anchors.sort()).toEqual([`${awkward}:1`, 'new.js:21']);
  });

  it('gets past a failed fetch, and the lock of a fetch that was killed', async () => {
    const scenario = await startScenario();
    scenario.github.intercept('git', { status: 502 });
    await scenario.review();
    const [name] = readdirSync(scenario.cacheFolder);
    writeFileSync(join(scenario.cacheFolder, name!, 'shallow.lock'), '');
    scenario.restart();
    scenario.push({ 'notes.txt': 'later' });
    await scenario.review('synchronize');
    expect(scenario.gate()?.state).toBe('success');
  });
});
