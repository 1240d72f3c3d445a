// What the release left on GitHub, put on a fake one for today's code to go on from.
import { describe, expect, it } from '@jest/globals';
import { repositoryShape } from '../support/github/shapes.js';
import { startScenario, type Scenario } from '../support/scenario.js';
import { stored } from './fixtures.js';
import { OPINIONS, PLAN_FINDING } from './opinions.js';
import { createProject, FINDINGS } from './project.js';

const REPORT = stored('report');
const COMMENTS = stored('comments');
const [OPEN] = REPORT.findings;

/** The pull request as the release left it, and after that the named parts of `COMMENTS`. */
async function startReleased(...later: string[]) {
  const { body, comments, reviews } = stored('pull-request');
  const scenario = await startScenario({ repository: createProject(), pullRequest: { body } });
  const { github, pullRequest } = scenario;
  github.app.permissions.contents = 'write';
  expect(pullRequest.headSha).toBe(REPORT.head);
  for (const { threads, ...review } of reviews) {
    const starts = threads.map(({ anchor, comments }: any) => ({ ...anchor, ...comments[0] }));
    pullRequest.addReview({ ...review, comments: starts });
    pullRequest.threads.slice(-threads.length).forEach((thread, index) => {
      thread.isResolved = threads[index].isResolved;
      for (const reply of threads[index].comments.slice(1)) pullRequest.addReply(thread, reply);
    });
  }
  for (const comment of [...comments, ...later.flatMap((name) => COMMENTS[name])]) {
    pullRequest.addComment(comment);
  }
  return scenario;
}

const commentIds = ({ pullRequest }: Scenario) =>
  [...pullRequest.comments, ...pullRequest.reviewComments].map(({ id }) => id);

describe('a summary and its threads', () => {
  it('give back the whole result, with no model', async () => {
    const scenario = await startReleased();
    const [{ finding, reason }] = REPORT.dismissed;
    const { report } = await scenario.command(`/review dismiss ${finding.id} ${reason}`);
    const { findings, manualChecks, preExisting, dismissed, sinceLast, completion, stack } = REPORT;
    expect(report).toMatchObject({
      findings,
      manualChecks,
      dismissed,
      sinceLast,
      completion,
      stack,
    });
    expect(report).toMatchObject({
      status: 'complete',
      preExisting: preExisting.map(({ id, title, why }: any) => ({ id, title, why })),
      triage: { selected: REPORT.triage.selected },
      residualRisks: REPORT.residualRisks,
      testingGaps: REPORT.testingGaps,
    });
    expect(scenario.model.requests).toEqual([]);
  });

  it('keep the gate shut after a push in which the model sees nothing', async () => {
    const scenario = await startReleased();
    scenario.push({ 'search/first.js': 'export const first = (hits) => hits[0];\n' });
    const { report } = await scenario.review('synchronize');
    expect(report!.findings).toMatchObject([{ id: OPEN.id, blocking: true }]);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('are updated in place when the model says it all again', async () => {
    const scenario = await startReleased();
    const before = commentIds(scenario);
    const { open, dismissed, uncertain } = FINDINGS;
    scenario.opinions = { ...OPINIONS, correctness: [open, dismissed, uncertain] };
    const moved = `// Prices\n${dismissed.quote}\n`;
    const head = scenario.push({ [dismissed.file]: moved });
    const { report } = await scenario.review('synchronize');

    expect(commentIds(scenario)).toEqual(before);
    expect(scenario.summary).toContain(head.slice(0, 7));
    expect(report!.findings.map(({ id }) => id)).toEqual([OPEN.id]);
    expect(report!.dismissed).toMatchObject([
      { by: 'maintainer', reason: 'Prices are whole cents.', finding: { line: 2 } },
    ]);
  });

  it('take in a later copy of the defect, and keep their own words', async () => {
    const scenario = await startReleased();
    const file = 'billing/copy.js';
    scenario.opinions = { ...OPINIONS, correctness: [{ ...FINDINGS.open, file }] };
    scenario.push({ [file]: `${scenario.repository.git('show', `feature:${OPEN.file}`)}\n` });
    await scenario.review('synchronize');
    const [thread] = scenario.pullRequest.reviewComments;
    expect(scenario.summary).toContain(`#discussion_r${thread.id})`);
    expect(thread.body).toMatch(/Return early[^]*```suggestion[^]*copy.js:2[^]*review dismiss/);
    expect(thread.body).not.toContain('confidence');
  });

  it('are not repeated, and the dismissal holds, where the summary was deleted', async () => {
    const scenario = await startReleased();
    const threads = scenario.pullRequest.threads.length;
    scenario.pullRequest.comments = [];
    scenario.opinions = { correctness: [FINDINGS.open, FINDINGS.dismissed] };
    const { report } = await scenario.review();
    expect(scenario.pullRequest.threads).toHaveLength(threads);
    expect(report!.findings.map(({ id }) => id)).toEqual([OPEN.id]);
    expect(report!.dismissed).toMatchObject([{ reason: 'Prices are whole cents.' }]);
  });

  it('still tell `/review learn` what was fixed', async () => {
    const scenario = await startReleased();
    scenario.opinions = OPINIONS;
    await scenario.command('/review learn');
    const notes = scenario.repository.git('diff', 'main', 'conclave/learn-1');
    expect(notes).toContain(`finding: ${REPORT.sinceLast.fixed[0].id}`);
    expect(notes).toContain(FINDINGS.fixed.why);
  });
});

describe('a reply to a command', () => {
  it('still overrides, pauses and keeps a stranger from a second answer', async () => {
    const scenario = await startReleased('refusal', 'override', 'pause');
    await scenario.review();
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.gate()?.title).toContain('The release cannot wait');

    scenario.push({ 'search/first.js': 'export const first = (hits) => hits[0];\n' });
    await scenario.review('synchronize');
    expect(scenario.gate()?.title).toMatch(/paused/i);
    expect(scenario.model.requests).toEqual([]);

    const replies = scenario.replies;
    await scenario.command('/review', { author: 'stranger' });
    expect(scenario.replies).toEqual(replies);
  });

  it('still holds the stack that was shown', async () => {
    const scenario = await startReleased('stack');
    await scenario.command('/review stack apply');
    const layers = scenario.github.pullRequests.slice(1);
    expect(layers.map((layer) => [...layer.files().keys()])).toEqual(
      REPORT.stack.layers.map(({ files }: any) => files),
    );
    expect(layers[1]!.title).toContain('Add the weights');
  });

  it('still keeps a dismissed stack away', async () => {
    const scenario = await startReleased('stackDismissal');
    expect((await scenario.review()).report).toMatchObject({ stack: null });
  });
});

it('a triage comment is edited, not repeated', async () => {
  const scenario = await startScenario({ settings: 'triage: confirm\n' });
  const comment = scenario.pullRequest.addComment(COMMENTS.triage[0]);
  scenario.push({ 'src/query.js': 'db.query(`SELECT * FROM t WHERE id = ${id}`);\n' });
  await scenario.review('synchronize');
  expect(scenario.pullRequest.comments).toEqual([comment]);
  expect(comment.body).toContain('query.js');
});

it('a plan dashboard stays the only one, and keeps its finding', async () => {
  const scenario = await startScenario({ repository: createProject(), opinions: OPINIONS });
  const { github, repository } = scenario;
  repository.git('config', 'uploadpack.allowFilter', 'true');
  github.app.permissions.issues = 'write';
  github.issues.push(stored('dashboard'));
  await scenario.run('schedule', { repository: repositoryShape(github) });
  expect(github.issues).toHaveLength(1);
  expect(github.issues[0]!.body).toContain(github.serverUrl);
  expect(github.issues[0]!.body).toContain(PLAN_FINDING.title);
});
