import { describe, expect, it } from '@jest/globals';
import { modelFinding } from '../support/panel-script.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const WRONG = 'export const agent = new Agent({ rejectUnauthorized: false });';
const RIGHT = 'export const agent = new Agent();';
const filesOf = (paths: string[], line = WRONG) =>
  Object.fromEntries(paths.map((path) => [path, `import { Agent } from 'node:https';\n${line}\n`]));
const findingAt = (file: string) =>
  modelFinding({
    ...{ file, line: 2, quote: WRONG, fix: RIGHT, severity: 'P0' },
    title: 'Certificates are not checked',
    why: 'Anyone on the path can read the traffic.',
  });

async function startReviewed(paths: string[]) {
  const opinions = { correctness: paths.map(findingAt) };
  const scenario = await startScenario({ change: filesOf(paths), opinions });
  const { report } = await scenario.review();
  scenario.opinions = {};
  return { scenario, finding: report!.findings[0] };
}

const threadOf = ({ pullRequest }: Scenario) => pullRequest.reviewComments[0];
const listedIn = (scenario: Scenario) => threadOf(scenario).body.match(/(?<=^- \[`)[^`]+/gm);

describe('a finding and its thread', () => {
  it('are linked at once, after a push and after a dismissal', async () => {
    const { scenario, finding } = await startReviewed(['a.js']);
    const link = `[${finding.title}](${scenario.pullRequest.url}#discussion_r${threadOf(scenario).id})`;
    expect(scenario.summary).toContain(link);
    expect(scenario.summary).toContain(`/review dismiss ${finding.id} REASON`);
    scenario.push({ 'other.js': 'export const other = 1;\n' });
    await scenario.review('synchronize');
    expect(scenario.summary).toContain(link);
    await scenario.command(`/review dismiss ${finding.id} Only a test server.`);
    expect(scenario.summary).toContain(link);
    expect(scenario.gate()).toEqual({
      state: 'success',
      title: 'Ready: 1 P0 dismissed by maintainer',
    });
  });

  it('list the same places as they come and go, and are not edited for moved lines', async () => {
    const { scenario } = await startReviewed(['a.js', 'b.js']);
    expect(listedIn(scenario)).toEqual(['b.js:2']);
    scenario.opinions = { correctness: [findingAt('c.js')] };
    scenario.push(filesOf(['c.js']));
    await scenario.review('synchronize');
    const { body } = threadOf(scenario);
    expect(listedIn(scenario)).toEqual(['b.js:2', 'c.js:2']);
    expect(body).toMatch(/```suggestion[^]*coding agent[^]*At `c.js:2`/);
    expect(body.match(/<details>|<sub>/g)).toHaveLength(2);

    scenario.opinions = {};
    scenario.push(filesOf(['b.js'], `\n${WRONG}`));
    await scenario.review('synchronize');
    expect(threadOf(scenario).body).toBe(body);

    scenario.push({ 'b.js': null });
    await scenario.review('synchronize');
    expect(listedIn(scenario)).toEqual(['c.js:2']);
    expect(scenario.pullRequest.threads).toHaveLength(1);
  });

  it('outlive a deleted summary, with their places', async () => {
    const { scenario, finding } = await startReviewed(['a.js', 'b.js']);
    scenario.pullRequest.comments = [];
    scenario.push(filesOf(['b.js'], `\n${WRONG}`));
    const { report } = await scenario.review('synchronize');
    const { id, confidence, reviewers } = finding;
    expect(report!.findings).toMatchObject([
      { id, confidence, reviewers, blocking: true, places: [{ file: 'b.js', line: 3 }] },
    ]);
  });
});
