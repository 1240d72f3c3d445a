import { expect, it } from '@jest/globals';
import { startScenario } from '../../support/scenario.js';
import { filesWith, INJECTION, judging, spotting } from './shop.js';

const NOTE = { 'src/note.js': 'export const note = 1;\n' };
const EXEMPT = {
  settings: 'skip: { authors: ["dependabot[bot]"] }',
  pullRequest: { author: 'dependabot[bot]' },
  opinions: { correctness: spotting(INJECTION), resolution: judging({}) },
};

it("an exemption covers its author's commits, and not somebody else's", async () => {
  const scenario = await startScenario(EXEMPT);
  scenario.push(NOTE);
  await scenario.review();
  expect(scenario.gate()?.title).toContain('exempt');

  scenario.push(filesWith(INJECTION));
  scenario.repository.git('commit', '--amend', '--no-edit', '--author=other <other@example.com>');
  await scenario.review('synchronize');
  expect(scenario.gate()).toEqual({ state: 'failure', title: 'Not ready: 1 P0' });
});

it('a push does not bring the exemption back over a blocker that was found on request', async () => {
  const scenario = await startScenario({ ...EXEMPT, change: filesWith(INJECTION) });
  await scenario.command('/review');
  scenario.push(NOTE);
  await scenario.review('synchronize');
  expect(scenario.gate()).toEqual({ state: 'failure', title: 'Not ready: 1 P0' });
});
