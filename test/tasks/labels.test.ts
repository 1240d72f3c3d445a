import { describe, expect, it, jest } from '@jest/globals';
import { startApp } from '../support/app-server.js';
import { mergeGroupPayload } from '../support/github/payloads.js';
import { pullRequestShape } from '../support/github/shapes.js';
import { averageFinding } from '../support/sample-change.js';
import { silence, startScenario, type Scenario } from '../support/scenario.js';

jest.setTimeout(120_000);

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };
const SKIP = 'skip: { labels: [No-Review] }';
const OPT_IN = 'skip: { unless_labels: [Review, audit], labels: [no-review] }';
const EXEMPT = { state: 'success', title: 'Exempt from review by the label "no-review"' };

const start = (settings: string, labels: string[] = []) =>
  startScenario({ as: 'action', settings, opinions, pullRequest: { labels } });

/** Adds the label, or removes it if it is there, and gives the event. */
function toggle(scenario: Scenario, name: string) {
  const { labels } = scenario.pullRequest;
  const isSet = !labels.includes(name);
  scenario.pullRequest.labels = isSet ? [...labels, name] : labels.filter((each) => each !== name);
  return scenario.payload(isSet ? 'labeled' : 'unlabeled', { label: { name } });
}

const label = (scenario: Scenario, name: string) =>
  scenario.run('pull_request', toggle(scenario, name));

async function enqueue(scenario: Scenario) {
  const { github, pullRequest } = scenario;
  const group = scenario.push({}, 'queue');
  await scenario.run('merge_group', mergeGroupPayload(github, pullRequest, group));
  return scenario.gate(group);
}

describe('a label that exempts', () => {
  it('passes with its reason, in the queue too, until it is removed', async () => {
    const scenario = await start(SKIP, ['no-review']);
    await scenario.review();
    expect([scenario.gate(), await enqueue(scenario)]).toEqual([EXEMPT, EXEMPT]);
    expect([...scenario.model.requests, ...scenario.pullRequest.comments]).toEqual([]);
    await label(scenario, 'no-review');
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('lifts an incomplete review for as long as it is set', async () => {
    const scenario = await start(SKIP);
    scenario.opinions = { '*': { status: 401 } };
    await scenario.review();
    await label(scenario, 'no-review');
    await label(scenario, 'bug');
    expect(scenario.gate()).toEqual(EXEMPT);
    await label(scenario, 'no-review');
    expect(scenario.gate()?.state).toBe('failure');
  });

  it.each<[string, (scenario: Scenario) => unknown]>([
    ['on this head', () => {}],
    ['before a push', (scenario) => scenario.push({ 'notes.txt': 'later' })],
    ['whose summary was deleted', ({ pullRequest }) => (pullRequest.comments = [])],
    [
      'whose summary was edited',
      ({ pullRequest: { comments }, summary }) => comments[0]!.edit('author', `${summary} `),
    ],
  ])('does not clear a blocker %s', async (_, spoil) => {
    const scenario = await start(SKIP);
    await scenario.review();
    spoil(scenario);
    const event = toggle(scenario, 'no-review');
    expect((await enqueue(scenario))?.state).toBe('failure');
    await scenario.run('pull_request', event);
    const title = expect.stringContaining('labels do not clear a blocker');
    expect(scenario.gate()).toEqual({ state: 'failure', title });
  });

  it('does not stop a requested review, and holds again once the blocker is dismissed', async () => {
    const scenario = await start(SKIP, ['no-review']);
    const { report } = await scenario.command('/review');
    expect(scenario.gate()?.state).toBe('failure');
    await scenario.command(`/review dismiss ${report!.findings[0]!.id} Never empty.`);
    scenario.push({ 'notes.txt': 'later' });
    await scenario.review('synchronize');
    expect(scenario.gate()).toEqual(EXEMPT);
  });

  it('is not believed while the API still shows it after its removal', async () => {
    const scenario = await start(SKIP, ['no-review']);
    const body = pullRequestShape(scenario.github, scenario.pullRequest);
    scenario.github.intercept('pulls.get', { status: 200, body, times: 1 });
    await label(scenario, 'no-review');
    expect(scenario.gate()?.state).toBe('failure');
  });
});

describe('a label that asks for a review', () => {
  it('starts one, and its removal clears no blocker', async () => {
    const scenario = await start(OPT_IN);
    await scenario.review();
    const title = 'Exempt from review until it has the label "Review" or "audit"';
    expect(scenario.gate()).toEqual({ state: 'success', title });
    expect(scenario.model.requests).toEqual([]);
    for (const name of ['REVIEW', 'REVIEW']) {
      await label(scenario, name);
      expect(scenario.gate()?.state).toBe('failure');
    }
  });

  it('yields to one that exempts', async () => {
    const scenario = await start(OPT_IN, ['review', 'no-review']);
    await scenario.review();
    expect(scenario.gate()).toEqual(EXEMPT);
  });
});

it('an unrelated label costs no model call where the review left no comment', async () => {
  const scenario = await startScenario({ as: 'action', settings: 'comment_when_clean: false' });
  await scenario.review();
  const { statuses } = scenario.github;
  const before = [scenario.model.requests.length, statuses.length];
  expect((await label(scenario, 'bug')).gate?.state).toBe('passed');
  expect([scenario.model.requests.length, statuses.length]).toEqual(before);
});

it('a change to the settings for labels and comments has nothing read again', async () => {
  const scenario = await startScenario({ pullRequest: { labels: ['review'] } });
  await scenario.review();
  scenario.model.requests.length = 0;
  scenario.push({ '.github/conclave.yml': `${OPT_IN}\ncomment_when_clean: false` }, 'main');
  expect((await scenario.review('reopened')).report?.status).toBe('complete');
  expect(scenario.model.requests).toEqual([]);
});

it('the App stops a review only for a label that exempts, and starts again without it', async () => {
  const { reached, opinion } = silence();
  const settings = `${SKIP}\ncomment_when_clean: false`;
  const scenario = await startScenario({ settings, opinions: { '*': opinion } });
  const { github, model, pullRequest } = scenario;
  const app = await startApp(scenario);
  await app.post('pull_request', scenario.payload());
  await reached;
  await app.send('pull_request', toggle(scenario, 'bug'));
  expect(github.checkRuns).toMatchObject([{ status: 'in_progress' }]);

  await app.send('pull_request', toggle(scenario, 'no-review'));
  expect(scenario.gate()).toEqual(EXEMPT);

  scenario.opinions = {};
  await app.send('pull_request', toggle(scenario, 'no-review'));
  expect(scenario.gate()).toEqual({ state: 'success', title: expect.stringMatching(/^Ready/) });
  const before = [model.requests.length, github.checkRuns.length];
  await app.send('pull_request', toggle(scenario, 'bug'));
  expect([model.requests.length, github.checkRuns.length]).toEqual(before);
  expect(pullRequest.comments).toEqual([]);
  expect(app.log()).not.toContain('The summary was not posted');
});
