import { describe, expect, it } from '@jest/globals';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

describe('nothing is said twice', () => {
  it('after a rerun, a rewording or a move, while the finding still blocks', async () => {
    const scenario = await startScenario({ opinions });
    const first = await scenario.review();
    await scenario.review('reopened');
    const reworded = averageFinding({
      severity: 'P0',
      title: 'Returns NaN when the list is empty',
      why: 'With an empty list the division is by zero and callers get NaN. Guard against it.',
    });
    scenario.opinions = { correctness: [reworded] };
    await scenario.review('reopened');
    scenario.push({ 'src/average.js': '// Moved.\n'.repeat(9) + AVERAGE['src/average.js'] });
    const last = await scenario.review('synchronize');

    expect(scenario.pullRequest.reviews).toHaveLength(1);
    expect(scenario.anchors).toEqual(['src/average.js:12']);
    expect(last.report?.findings[0]?.id).toBe(first.report?.findings[0]?.id);
    expect(scenario.summary).toContain(averageFinding().title);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it.each([true, false])('after a 502 on every create (stored: %s)', async (afterStoring) => {
    const scenario = await startScenario({ opinions });
    for (const route of ['checks.create', 'pulls.createReview', 'issues.createComment']) {
      scenario.github.intercept(route, { status: 502, afterStoring });
    }
    await scenario.review();
    expect(scenario.pullRequest.reviews).toHaveLength(1);
    expect(scenario.pullRequest.comments).toHaveLength(1);
    expect(scenario.github.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
    expect(scenario.warnings).toEqual([]);
  });

  it("and neither another workflow's comment nor a copy of our markers counts as ours", async () => {
    const scenario = await startScenario({ as: 'action', opinions });
    const { pullRequest } = scenario;
    await scenario.review();
    const [summary, inline] = [scenario.summary!, pullRequest.reviewComments[0]!.body];
    Object.assign(pullRequest, { comments: [], reviews: [], threads: [] });
    const others = [
      pullRequest.addComment({ author: scenario.login, body: 'Coverage is 90%.' }),
      pullRequest.addComment({ author: scenario.login, body: `Quoting:\n${summary}` }),
      pullRequest.addComment({ author: 'stranger', body: summary }),
    ];
    pullRequest.addThread({ author: 'stranger', path: 'src/average.js', line: 3, body: inline });

    await scenario.review('reopened');
    expect(others.map(({ lastEdit }) => lastEdit)).toEqual([null, null, null]);
    expect(pullRequest.comments.slice(3)).toMatchObject([{ author: scenario.login }]);
    expect(pullRequest.reviewComments.map(({ author }) => author)).toEqual([
      'stranger',
      scenario.login,
    ]);
  });
});
