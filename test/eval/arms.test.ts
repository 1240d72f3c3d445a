import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { compareArms } from '../../bench/eval/compare.js';
import { division, FILE } from '../review/scenes.js';
import { panel } from '../support/panel-script.js';
import { temporaryFolder } from '../support/repository.js';
import { startScriptedModel, type Script } from '../support/scripted-model.js';
import { comment, createScene } from './scene.js';

const { sample, evaluate } = createScene();
const BOTH = ['--arm', 'conclave', '--arm', 'alone'];
const JSON_FORMAT = ['--format', 'json'];
const LOOK_UP = { toolCalls: [{ name: 'read_file', input: { path: FILE } }] };

const said = (title: string, severity = 'P1', fix: string | null = null) => ({
  file: FILE,
  line: 4,
  title,
  why: 'It shows.',
  severity,
  fix,
});
const ALONE = [
  said('No prices give NaN', 'P1', 'return 0;'),
  said('NaN again'),
  said('Naming', 'P3'),
];

const rulingsOn = (text: string) =>
  [...text.split('<findings-')[1]!.matchAll(/^(\d+)\. (.*)/gm)].map(([, id, row]) => ({
    id: Number(id),
    reason: 'Checked.',
    ...(row!.includes('Naming')
      ? { verdict: 'minor', known: [], cause: 'name' }
      : { verdict: 'worth-fixing', known: [1], cause: 'Empty list' }),
  }));

const conclave = panel({ correctness: [division()] });
const script: Script = (request) => {
  if (request.schemaName === 'review') return { json: { findings: ALONE } };
  if (request.schemaName === 'rulings') return { json: { rulings: rulingsOn(request.text) } };
  return conclave(request);
};

async function run(options: string[], own = script) {
  const model = await startScriptedModel(own);
  const result = await evaluate([sample], options, model.environment).finally(model.close);
  const asked = (name: string) => model.requests.filter(({ schemaName }) => schemaName === name);
  return { ...result, asked, requests: model.requests };
}

test('arms are judged unnamed, and a replay or saved results give the same table', async () => {
  const [replies, saved] = [temporaryFolder(), temporaryFolder()];
  const first = await run([
    ...BOTH,
    '--judge',
    '--record',
    replies,
    '--save',
    saved,
    ...JSON_FORMAT,
  ]);
  const { comparison } = JSON.parse(first.output);
  expect(comparison.overall).toMatchObject([
    { name: 'conclave', knownDefects: 2, knownFound: 1, worthFixing: 1, repeats: 0 },
    {
      name: 'alone',
      knownFound: 1,
      comments: 2,
      goodComments: 1,
      repeats: 1,
      minor: 1,
      withFix: 1,
    },
  ]);
  expect(first.asked('rulings')[0]!.text).toContain(comment().note);
  expect(first.asked('rulings')[0]!.text).not.toMatch(/conclave|alone|correctness|P1/i);
  expect(first.asked('review')[0]!.text).not.toContain(comment().note);

  const replayed = await evaluate(
    [sample],
    [...BOTH, '--judge', '--replay', replies, ...JSON_FORMAT],
  );
  expect([replayed.code, replayed.output]).toEqual([0, first.output]);

  const loads = ['--load', `plain=${join(saved, 'alone')}`, '--load', join(saved, 'conclave')];
  const later = await run([...loads, '--judge']);
  expect(later.requests.map(({ text }) => text)).toEqual([first.asked('rulings')[0]!.text]);
  expect(later.output).toMatch(/plain +conclave\nKnown defects found +1 of 2 +1 of 2$/m);
});

test('the model alone may look things up for longer than a persona', async () => {
  const { code, asked } = await run(['--arm', 'alone'], (request) =>
    request.toolResults.length < 20 ? LOOK_UP : script(request),
  );
  const lookUps = asked('review').map(({ toolResults }) => toolResults.length);
  expect([code, Math.max(...lookUps)]).toEqual([0, 20]);
});

test.each([
  ['an arm fails', 'review', /not judged: The review by alone is failed/],
  ['the judge skips a finding', 'rulings', /not judged: The judge did not finish/],
])('a case counts for no arm when %s', async (_, broken, problem) => {
  const { code, output } = await run([...BOTH, '--judge'], (request) =>
    request.schemaName === broken ? { json: { rulings: [] } } : script(request),
  );
  expect(code).toBe(1);
  expect(output).toMatch(problem);
  expect(output).not.toContain('Known defects');
});

test('a waiting replay takes replies as they are written, and bills what was sent before as cached', async () => {
  const folder = temporaryFolder();
  const running = evaluate(
    [sample],
    ['--arm', 'alone', '--replay', folder, '--wait', ...JSON_FORMAT],
  );
  const answered = new Set<string>();
  for (const reply of [LOOK_UP, { answer: { findings: ALONE } }]) {
    const open = () =>
      readdirSync(folder).find((name) => name.endsWith('.request.json') && !answered.has(name));
    while (open() === undefined) await setTimeout(20);
    const name = open()!;
    answered.add(name);
    expect(JSON.parse(readFileSync(join(folder, name), 'utf8')).role).toBe('review');
    writeFileSync(join(folder, name.replace('request', 'reply')), JSON.stringify(reply));
  }
  const { score, cost } = JSON.parse((await running).output).overall;
  expect(score.findings).toBe(3);
  expect(cost.cachedInputTokens / cost.inputTokens).toBeCloseTo(0.47, 1);
  expect(readdirSync(folder).filter((name) => name.includes('request'))).toEqual([]);
});

test("a defect is one arm's own unless another arm reports it truly", () => {
  const finding = (cause: string, verdict = 'worth-fixing') => ({
    ...said(cause),
    cause,
    verdict,
    known: [],
  });
  const arms: any = [
    { name: 'first', calls: [], findings: [finding('a'), finding('b'), finding('c')] },
    {
      name: 'second',
      calls: [],
      findings: [finding('a'), { ...finding('b', 'wrong'), known: [1] }],
    },
  ];
  const { overall } = compareArms([
    { repo: 'a/b', number: 1, knownDefects: 1, arms, problems: [] },
  ]);
  expect(overall).toMatchObject([
    { worthFixing: 3, onlyHere: 2 },
    { worthFixing: 1, onlyHere: 0, wrong: 1, knownFound: 0 },
  ]);
});

test.each([
  [['--arm', 'both'], 'no arm "both"'],
  [['--depth', 'deep'], 'no depth "deep"'],
  [['--wait'], '--wait needs --replay'],
  [['--arm', 'alone', '--load', 'old/alone'], 'Two arms are named "alone"'],
  [['--load', 'nowhere'], 'with --save'],
])('%j is refused', async (options, problem) => {
  const { code, errors } = await evaluate([sample], options);
  expect([code, errors]).toEqual([2, expect.stringContaining(problem)]);
});
