import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { AVERAGE, division } from '../review/scenes.js';
import { panel } from '../support/panel-script.js';
import { temporaryFolder } from '../support/repository.js';
import { startScriptedModel, type Script } from '../support/scripted-model.js';
import { comment, createScene } from './scene.js';

const { repository, sample, evaluate } = createScene();
const JSON_FORMAT = ['--format', 'json'];
const NOTHING = { answer: { findings: [] } };

async function record(script: Script, cases: unknown[], options: string[] = []) {
  const folder = temporaryFolder();
  const model = await startScriptedModel(script);
  const run = await evaluate(cases, ['--record', folder, ...options], model.environment).finally(
    model.close,
  );
  return { ...run, folder, requests: model.requests };
}

function openRequests(folder: string) {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.request.txt'))
    .map((name) => ({
      text: readFileSync(join(folder, name), 'utf8'),
      answer: (reply: unknown) =>
        writeFileSync(
          join(folder, name.replace('request.txt', 'reply.json')),
          JSON.stringify(reply),
        ),
    }));
}

test('a replay without the server gives the recorded figures, failures included', async () => {
  const working = panel({ correctness: [division()] });
  const script: Script = (request) =>
    request.text.includes('Doomed') ? { status: 400 } : working(request);
  const cases = [sample, { ...sample, number: 2, title: 'Doomed' }];
  const options = [...JSON_FORMAT, '--price', 'openai-compatible:scripted=3,0.3,15'];
  const recorded = await record(script, cases, options);
  const results = JSON.parse(recorded.output);
  expect(results).toMatchObject({
    cases: [
      { status: 'complete', findings: [{ comment: { from_line: 4 } }] },
      { status: 'failed', score: null },
    ],
    overall: {
      incomplete: 1,
      score: { validComments: 2, byMeaning: { precision: 1, recall: 0.5 } },
    },
  });
  expect(results.overall.cost.money).toBeGreaterThan(0);
  expect(recorded.requests.map(({ text }) => text).join()).not.toContain(comment().note);

  const replayed = await evaluate(cases, ['--replay', recorded.folder, ...options]);
  expect([replayed.code, replayed.output]).toEqual([1, recorded.output]);

  const one = await evaluate(cases, ['--replay', recorded.folder, '--only', '1']);
  expect(one.code).toBe(0);
  expect(one.output).toMatch(/^Overall +1 of 1 +1 +2 +100% +50% +67% +0 +100%\/50%\/67% .* -$/m);
});

test('the prompt has the date of the head commit', async () => {
  const tree = repository.git('rev-parse', `${sample.head}^{tree}`);
  const person = 'test <test@example.com> 1000000000 +0000';
  repository.write({
    commit: `tree ${tree}\nparent ${sample.base}\nauthor ${person}\ncommitter ${person}\n\nOld\n`,
  });
  const head = repository.git('hash-object', '-w', '-t', 'commit', 'commit');
  const { requests } = await record(panel(), [{ ...sample, head }]);
  expect(requests[0]?.text).toContain('2001-09-09');
});

test('missing replies are saved as requests, which can be answered in files', async () => {
  const folder = temporaryFolder();
  const replay = () => evaluate([sample], ['--replay', folder]);
  const first = await replay();
  expect(first.code).toBe(1);
  expect(first.output).toMatch(/#1 +failed +- +- +-.*There is no reply.*request\.txt/s);
  expect(openRequests(folder)[0]?.text).toContain('4+  return total / values.length;');

  for (const { answer } of openRequests(folder)) answer({ findings: [] });
  expect((await replay()).output).toMatch(/Cannot use .*reply\.json: it is not \{"answer"/);

  for (const { answer } of openRequests(folder)) answer(NOTHING);
  const last = await replay();
  expect([last.code, openRequests(folder)]).toEqual([0, []]);
  expect(last.output).toMatch(/#1 +complete +0 +2 +- +0%/);
});

test('a missing reply makes a review incomplete even where the review could do without', async () => {
  const reworded = {
    title: 'Average of nothing is NaN',
    why: 'A report without rows prints NaN, as its length is zero.',
  };
  repository.git('switch', '--quiet', '--force', '--detach', sample.base);
  const base = repository.commit({ '.github/conclave.yml': 'personas:\n  always: [security]\n' });
  const cases = [{ ...sample, base, head: repository.commit(AVERAGE) }];
  const { folder } = await record(
    panel({ correctness: [division()], security: [division(reworded)] }),
    cases,
  );
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (readFileSync(path, 'utf8').includes('groups')) rmSync(path);
  }
  const { code, output } = await evaluate(cases, ['--replay', folder]);
  expect([code, output]).toEqual([1, expect.stringMatching(/partial.*request for edit/s)]);
});

test.each([
  ['[{', [], /Cannot use the cases file/],
  [[], [], /lists no case/],
  [[{ ...sample, head: undefined }], [], /\[0\]\.head/],
  [[{ ...sample, comments: [comment({ label: 'good' })] }], [], /the label "good"/],
  [[{ ...sample, comments: [comment({ to_line: 1 })] }], [], /line 4 back to 1/],
  [[{ ...sample, repo: `${sample.repo}/absent` }], [], /no clone at .*absent/],
  [[sample, { ...sample, head: 'a'.repeat(40) }], [], /lacks the commit a{40}/],
  [[sample], ['--only', '9'], /no pull request 9/],
  [[sample], ['--record', 'a', '--replay', 'b'], /exclude each other/],
  [[sample], ['--replay', join(repository.path, 'absent')], /no recording at/],
  [[sample], ['--price', '3'], /not a price/],
  [[sample], ['--format', 'xml'], /no format "xml"/],
  [[sample], ['--fast'], /--fast.*Usage/s],
  [[sample], [], /Set CONCLAVE_MODEL/],
])('mistake %# is explained', async (cases, options, message) => {
  expect(await evaluate(cases, options)).toEqual({
    code: 2,
    output: '',
    errors: expect.stringMatching(message),
  });
});
