import { describe, expect, it } from '@jest/globals';
import { conclave } from '../support/command-line.js';
import { type Variables } from '../support/product.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding()] };
const NAME = 'example/project#1';
const RULES_ONLY = { CONCLAVE_MODEL: 'none' };

function review({ github, model }: Scenario, commandLine: string[], overrides: Variables = {}) {
  const permissions = { contents: 'read', pull_requests: 'write' } as const;
  const environment = {
    ...model.environment,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_TOKEN: github.issueToken({ login: 'maintainer', permissions }),
    ...overrides,
  };
  return conclave(['review', '--pr', ...commandLine], { environment });
}

describe('conclave review --pr', () => {
  it('reads a public draft by its URL with no token, and writes nothing', async () => {
    const scenario = await startScenario({ opinions, pullRequest: { draft: true } });
    scenario.github.isPrivate = false;
    const commandLine = [`${scenario.pullRequest.url}/files`, '--fail-on', 'P1'];
    const { code, stdout } = await review(scenario, commandLine, { GITHUB_TOKEN: undefined });
    expect(code).toBe(1);
    expect(stdout).toContain('src/average.js:3');
    expect(scenario.github.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
  });

  it('posts only with --post, once, and sets no gate', async () => {
    const scenario = await startScenario({ opinions });
    expect((await review(scenario, [NAME], RULES_ONLY)).code).toBe(0);
    expect(scenario.summary).toBeUndefined();

    await review(scenario, [NAME, '--post']);
    const { code, stderr } = await review(scenario, [NAME, '--post']);
    expect(code).toBe(0);
    expect(stderr).toContain(`Posted: ${scenario.pullRequest.url}#issuecomment-`);
    expect(scenario.summary).toContain('Ready with fixes');
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(scenario.gate()).toBeUndefined();
  });

  it("never deletes a person's unsent review", async () => {
    const scenario = await startScenario({ opinions });
    const unsent = scenario.pullRequest.addPendingReview({ author: 'maintainer', body: 'Notes' });
    const { stderr } = await review(scenario, [NAME, '--post']);
    expect(scenario.pullRequest.reviews).toEqual([unsent]);
    expect(stderr).toContain('pending review');
    expect(scenario.summary).toContain(averageFinding().why);
  });

  it('prints the report and exits with 3 when it may not post', async () => {
    const scenario = await startScenario();
    const variables = { ...RULES_ONLY, GITHUB_TOKEN: scenario.github.readOnlyToken };
    const { code, stdout, stderr } = await review(scenario, [NAME, '--post'], variables);
    expect(code).toBe(3);
    expect(stdout).toContain('Ready');
    expect(stderr).toContain('pull-requests: write');
  });

  it('sends nothing to a host that only the argument names', async () => {
    const [scenario, other] = [await startScenario(), await startScenario()];
    const { code, stderr } = await review(scenario, [other.pullRequest.url], RULES_ONLY);
    expect([code, other.github.requests]).toEqual([2, []]);
    expect(stderr).toContain('GITHUB_API_URL');
  });

  it.each<[string[], Variables, string]>([
    [['project-1'], {}, 'OWNER/REPO#NUMBER'],
    [['example/project#2'], {}, '404'],
    [[NAME], { GITHUB_TOKEN: undefined }, 'GITHUB_TOKEN is not set'],
    [[NAME, '--post'], { GITHUB_TOKEN: undefined }, '--post needs a token'],
  ])('explains the mistake in %j', async (commandLine, variables, explanation) => {
    const scenario = await startScenario();
    const { code, stderr } = await review(scenario, commandLine, { ...RULES_ONLY, ...variables });
    expect(code).toBe(2);
    expect(stderr).toContain(explanation);
  });
});
