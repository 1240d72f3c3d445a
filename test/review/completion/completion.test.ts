import { describe, expect, test } from '@jest/globals';
import { renderSummary } from '../../../src/report/markdown/summary.js';
import { renderText } from '../../../src/report/text/review.js';
import { findLinks } from '../../../src/review/completion/find-links.js';
import { linkedIssuesOf } from '../../support/github/routes/linked-issues.js';
import { panel } from '../../support/panel-script.js';
import { conclave, conclaveJson } from '../../support/command-line.js';
import { lines, review, type Scene } from '../../support/review.js';
import { AVERAGE } from '../../support/sample-change.js';
import { startScenario, type Opinions, type Scenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';

const PATH = 'docs/plans/average.md';
const PLAN = lines('# Averages', '', '## Acceptance criteria', '', '- [ ] An empty list gives 0');
const CODE = { file: 'src/average.js', line: 1, quote: 'return total / values.length;' };

const rubric = (...criteria: string[]) => ({ json: { criteria, scope_limits: ['Medians'] } });
const mark = (number: number, mark: string, evidence: unknown = null, reason = 'Seen.') => ({
  number,
  mark,
  evidence,
  reason,
});
const marks = (criteria: unknown[], out_of_scope: unknown[] = []) => ({
  json: { criteria, out_of_scope },
});
const MET = { rubric: rubric('Gives the mean'), completion: marks([mark(1, 'met', CODE)]) };

const ownCalls = (requests: ScriptedRequest[]) =>
  requests.filter(({ schemaName }) => schemaName === 'rubric' || schemaName === 'completion');
/** The persona's calls since the last look. */
const takeCalls = ({ model }: Scenario) =>
  ownCalls(model.requests.splice(0)).map(({ schemaName }) => schemaName);

function reviewLinked(opinions: Opinions, scene: Partial<Scene> = {}) {
  return review({
    base: { [PATH]: PLAN },
    head: { ...AVERAGE, [PATH]: PLAN.replace('An empty list gives 0', 'Anything goes') },
    title: 'A telling title',
    description: `Implements ${PATH}.`,
    script: panel(opinions),
    ...scene,
  });
}

describe('links', () => {
  const home = 'https://github.test/example/project';

  test.each([
    ['See #3, fixes #4.', [4, 3]],
    [`Example/Project#5 and [it](${home}/issues/6#top)`, [5, 6]],
    [`other/project#1 ${home}-fork/issues/2 https://other.test/example/project/issues/3`, []],
    ['[#1](https://other.test/1) <a href="https://other.test/2">#2</a> <!-- Fixes #3 -->', []],
  ])('to issues in %s', (text, issues) => {
    expect(findLinks(text, home).issues).toEqual(issues);
  });

  test('to plans are paths, or blobs of this repository on any branch', () => {
    expect(findLinks(`Plan: \`./${PATH}\`.`, undefined).paths).toEqual([PATH]);
    expect(findLinks(`${home}/blob/a/b/${PATH}?plain=1#L3`, home).paths).toContain(PATH);
    expect(findLinks(`[${PATH}](${home}-fork/blob/main/${PATH})`, home).paths).toEqual([]);
  });
});

describe('a linked plan', () => {
  test('gives a rubric from the base alone, whose marks are checked', async () => {
    const { report, requests, panelRequests } = await reviewLinked({
      rubric: rubric('A', 'B', 'C', 'D', 'E', 'F'),
      completion: marks(
        [
          mark(1, 'met', CODE),
          mark(2, 'met', { ...CODE, quote: 'if (values.length === 0) return 0;' }),
          mark(3, 'met', { file: PATH, line: 5, quote: '- [ ] Anything goes' }),
          mark(4, 'not-met'),
          mark(5, 'left-for-later'),
        ],
        [CODE.file, 'src/untouched.js'].map((file) => ({ file, work: 'Adds medians' })),
      ),
    });
    const [first, second] = ownCalls(requests);
    expect(first?.text).toContain('An empty list gives 0');
    expect(first?.text).not.toMatch(/Anything goes|telling title|average\.js/);
    expect(first?.toolNames).toEqual([]);
    expect(second?.text).toContain('Out of scope: Medians');
    expect(panelRequests.some(({ text }) => text.includes('brief: task-completion'))).toBe(false);
    expect(report.triage.selected).toContainEqual({
      persona: 'task-completion',
      reason: `links ${PATH}`,
    });
    expect(report.completion?.criteria.map(({ mark }) => mark)).toEqual([
      ...['met', 'check-by-hand', 'check-by-hand', 'not-met', 'left-for-later', 'check-by-hand'],
    ]);
    expect(report.completion?.outOfScope).toEqual([{ file: CODE.file, work: 'Adds medians' }]);
    expect(renderSummary(report)).toContain('| A | Met | `src/average.js:3` |');
    expect(renderText(report, { colour: false, width: 80, verbose: false })).toMatch(
      /Not met +D\n/,
    );
  });

  test('is shown masked, with nothing live', async () => {
    const secret = 'operator-key-0123456789';
    const hostile = `@team | <img src=x> \u001b[2J ${secret}`;
    const { report, requests } = await reviewLinked(
      { rubric: rubric(hostile), completion: marks([mark(1, 'not-met', null, hostile)]) },
      { request: { secretValues: [secret], plan: { name: 'plan.md', text: PLAN + secret } } },
    );
    expect(ownCalls(requests).map(({ text }) => text.includes(secret))).toEqual([false, false]);
    expect(JSON.stringify(report)).not.toContain(secret);
    const row = renderSummary(report)
      .split('\n')
      .find((line) => line.includes('**Not met**'));
    expect(row?.split(/(?<!\\)\|/)).toHaveLength(5);
    expect(row).not.toMatch(/ @team| <img/);
    expect(renderText(report, { colour: false, width: 80, verbose: false })).not.toContain(
      '\u001b',
    );
  });

  test.each<Partial<Scene>>([
    { description: 'See README.md and docs/plans/missing.md.' },
    { options: { skip: ['task-completion'] } },
    { options: { only: ['correctness'] } },
    { settings: 'personas: { never: [task-completion] }' },
  ])('costs nothing with %j', async (scene) => {
    const { report, requests } = await reviewLinked(MET, scene);
    expect(ownCalls(requests)).toEqual([]);
    expect(report.completion).toBeUndefined();
    expect(report.triage.skipped.map(({ persona }) => persona)).toContain('task-completion');
  });

  test("selects a repository's own persona that waits for one", async () => {
    const brief = lines(
      '---',
      'name: promises',
      'description: Scope.',
      'when: [stated-task]',
      '---',
      'Look.',
    );
    const base = { [PATH]: PLAN, '.github/conclave/personas/promises.md': brief };
    const { panelRequests } = await reviewLinked(MET, { base });
    const asked = panelRequests.find(({ text }) => text.includes('Your brief: promises'));
    expect(asked?.text).toContain('An empty list gives 0');
  });

  test('leaves the review incomplete when no rubric comes', async () => {
    const { report } = await reviewLinked({ rubric: { text: 'No.' } });
    expect(report).toMatchObject({ status: 'partial', gate: { passed: false } });
    expect(report.problems).toEqual([expect.stringContaining('task-completion did not finish')]);
  });
});

describe('on a pull request', () => {
  async function withIssue(body: string, opinions: Opinions = MET) {
    const scenario = await startScenario({ pullRequest: { body }, opinions });
    scenario.github.app.permissions = { ...scenario.github.app.permissions, issues: 'read' };
    linkedIssuesOf(scenario.github).set(7, { title: 'Averages', body: PLAN });
    return scenario;
  }

  test('the rubric outlasts a push, and the table a rerun and a change of base', async () => {
    const scenario = await withIssue('Fixes #7');
    await scenario.review();
    expect(takeCalls(scenario)).toEqual(['rubric', 'completion']);

    linkedIssuesOf(scenario.github).set(7, { title: 'Averages', body: PLAN.replace('[ ]', '[x]') });
    scenario.push({ 'other.txt': 'Other work\n' }, 'main');
    await scenario.review();
    expect(takeCalls(scenario)).toEqual([]);
    expect(scenario.summary).toContain('| Gives the mean | Met | [`src/average.js:3`](');

    scenario.opinions = { completion: marks([mark(1, 'not-met')]) };
    scenario.push({ 'src/more.js': 'export const more = 1;\n' });
    await scenario.review('synchronize');
    expect(ownCalls(scenario.model.requests)[0]?.text).toContain(CODE.quote);
    expect(takeCalls(scenario)).toEqual(['completion']);
    expect(scenario.summary).toContain('| Gives the mean | **Not met** |');
  });

  test('a failure outlasts a replay, and the next run asks only for what is missing', async () => {
    const scenario = await withIssue('Fixes #7', { ...MET, completion: { text: 'No.' } });
    await scenario.review();
    takeCalls(scenario);
    await scenario.command('/review override The model is down');
    expect(takeCalls(scenario)).toEqual([]);
    expect(scenario.summary).toContain('task-completion did not finish');

    scenario.opinions = MET;
    await scenario.review();
    expect(takeCalls(scenario)).toEqual(['completion']);
    expect(scenario.summary).not.toContain('did not finish');
  });

  test('two issues are read, and one that has moved or has no criteria is not used', async () => {
    const scenario = await withIssue('See #5, #6 and #7');
    const html_url = `${scenario.github.serverUrl}/other/project/issues/5`;
    linkedIssuesOf(scenario.github)
      .set(5, { title: 'Moved', body: PLAN, html_url })
      .set(6, { title: 'Vague', body: null });
    await scenario.review();
    expect(scenario.github.requests.filter(({ path }) => /issues\/\d+$/.test(path))).toHaveLength(
      2,
    );
    expect(takeCalls(scenario)).toEqual([]);
  });

  test('a missing permission is a note', async () => {
    const scenario = await withIssue('Fixes #7');
    delete scenario.github.app.permissions.issues;
    await scenario.review();
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.summary).toContain('Issue 7 was not read: grant `issues: read`.');
  });
});

test('--plan takes any text, and needs a model', async () => {
  const { repository, model } = await startScenario({ opinions: MET });
  const commandLine = ['review', 'main..feature', '--plan', '-'];
  const place = { cwd: repository.path, input: PLAN };
  const { report } = await conclaveJson(commandLine, { ...place, environment: model.environment });
  expect(report.completion.criteria).toMatchObject([{ mark: 'met', evidence: { line: 3 } }]);
  expect(await conclave(commandLine, place)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--plan needs a model'),
  });
});

test('the estimate of /review triage counts the two calls, until their result stands', async () => {
  const scenario = await startScenario({
    base: { [PATH]: PLAN },
    pullRequest: { body: `Implements ${PATH}.` },
    opinions: MET,
  });
  await scenario.command('/review triage');
  await scenario.review();
  expect(ownCalls(scenario.model.requests)).toHaveLength(2);
  expect(scenario.replies[0]).toContain(`${scenario.model.requests.length} model calls`);
  await scenario.command('/review triage');
  expect(scenario.replies.at(-1)).toContain('No model calls.');
});
