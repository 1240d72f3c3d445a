import { describe, expect, it } from '@jest/globals';
import { averageFinding, findingIn, manyFiles } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

describe('posting', () => {
  it("clears its own pending review, and nobody else's", async () => {
    const scenario = await startScenario({ opinions });
    scenario.pullRequest.addPendingReview({ author: scenario.login });
    scenario.pullRequest.addPendingReview({ author: 'maintainer' });
    await scenario.review();
    expect(scenario.pullRequest.reviews).toMatchObject([
      { author: 'maintainer', state: 'PENDING' },
      { author: scenario.login, state: 'COMMENTED' },
    ]);
  });

  it('waits out a secondary rate limit', async () => {
    const scenario = await startScenario({ opinions });
    scenario.github.intercept('pulls.createReview', {
      status: 403,
      headers: { 'retry-after': '0' },
      body: { message: 'You have exceeded a secondary rate limit.' },
    });
    await scenario.review();
    const statuses = scenario.github.requestsTo('pulls.createReview').map(({ status }) => status);
    expect(statuses).toEqual([403, 200]);
    expect(scenario.warnings).toEqual([]);
  });

  it('explains a finding in the summary when GitHub rejects the review', async () => {
    const scenario = await startScenario({ opinions });
    const body = { message: 'Unprocessable Entity', errors: ['Line could not be resolved'] };
    scenario.github.intercept('pulls.createReview', { status: 422, body });
    await scenario.review();
    expect(scenario.summary).toContain(averageFinding().why);
    expect(scenario.warnings).toEqual([expect.stringContaining('Line could not be resolved')]);
  });

  it.each([
    ['pulls.listFiles', 422],
    ['pulls.deletePendingReview', 422],
    ['pulls.createReview', 404],
  ])('still posts the summary when %s answers %i', async (route, status) => {
    const scenario = await startScenario({ opinions });
    scenario.pullRequest.addPendingReview({ author: scenario.login });
    scenario.github.intercept(route, { status, times: Infinity });
    await scenario.review();
    expect(scenario.summary).toContain(averageFinding().why);
    expect(scenario.warnings).toEqual([expect.stringContaining(String(status))]);
  });

  it('trims a huge report, and keeps its marker, verdict and worst finding', async () => {
    const why = '空の一覧では除数が零になる。'.repeat(100);
    const findings = Array.from({ length: 60 }, (_, index) =>
      findingIn(index, { why, severity: index === 59 ? 'P0' : 'P2' }),
    );
    const scenario = await startScenario({
      change: manyFiles(60),
      settings: 'inline: { max: 0 }',
      opinions: { correctness: findings },
    });
    const { report } = await scenario.review();
    expect(Buffer.byteLength(JSON.stringify(report?.findings))).toBeGreaterThan(200_000);
    expect(Buffer.byteLength(scenario.summary!)).toBeLessThanOrEqual(65_000);
    expect(scenario.summary).toMatch(/^<!-- conclave:summary:1 \S+ -->\n.*Not ready: 1 P0, 59 P2/);
    expect(scenario.summary).toContain('src/part0059.js');
    expect(scenario.gate()?.state).toBe('failure');
  });
});

describe('a push during the review', () => {
  it('keeps the old verdict off the new head and out of its summary', async () => {
    const scenario = await startScenario();
    const old = scenario.pullRequest.headSha;
    scenario.opinions = {
      async correctness() {
        scenario.opinions = {};
        scenario.push({ 'src/average.js': 'export const average = () => 0;\n' });
        await scenario.review('synchronize');
        return opinions.correctness;
      },
    };
    await scenario.review();
    expect(scenario.summary).toContain('Ready: no findings');
    expect(scenario.pullRequest.reviews).toEqual([]);
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.gate(old)?.state).toBe('failure');
  });

  it('does not retry a summary over that of a newer head', async () => {
    const scenario = await startScenario();
    const isFirst = (request: unknown) =>
      request === scenario.github.requestsTo('issues.createComment')[0];
    scenario.github.intercept(isFirst, { status: 502 });
    scenario.github.before(isFirst, () => {
      scenario.push({ 'notes.txt': 'later' });
      return scenario.review('synchronize');
    });
    await scenario.review();
    expect(scenario.summary).toContain(scenario.pullRequest.headSha.slice(0, 7));
  });
});
