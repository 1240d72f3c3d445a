import { describe, expect, test } from '@jest/globals';
import { findingsReply } from '../support/panel-script.js';
import type { ScriptedReply } from '../support/scripted-model.js';
import { division, outcomeOf, reviewBy } from '../review/scenes.js';

const WHOLE = JSON.stringify({ findings: [division()], residual_risks: [], testing_gaps: [] });
const CUT_OFF = {
  text: `{"findings":[${JSON.stringify(division())},{"file":"src/av`,
  finish: 'length',
};

function inTurn(...replies: ScriptedReply[]): () => ScriptedReply | undefined {
  return () => replies.shift();
}

function refusal(status: number, code: string, message: string): ScriptedReply {
  return { status, body: { error: { code, message } } };
}

describe('a flawed reply', () => {
  test.each([
    ['in a fence', `Here you are:\n\`\`\`json\n${WHOLE}\n\`\`\``],
    ['that is one bare finding', JSON.stringify(division())],
    ['whose list is a string', JSON.stringify({ findings: JSON.stringify([division()]) })],
    ...[
      '`src/average.ts`',
      'src/average.ts:4',
      '/repo/src/average.ts',
      'src/average.ts (added)',
      'average.ts',
    ].map((file) => [
      `that spells the path ${file}`,
      JSON.stringify({ findings: [division({ file })] }),
    ]),
    ['that is a bare list', JSON.stringify([division()])],
  ])('%s is read without a repair', async (_, text) => {
    const { report, panelRequests } = await reviewBy({ correctness: { text } });
    expect(outcomeOf(report)).toEqual(['complete', 'ready-with-fixes', true]);
    expect(panelRequests).toHaveLength(1);
  });

  test('is complete after its repair, and a reworded finding is said once', async () => {
    const briefer = division({ title: 'Empty list divides by zero', why: 'The result is NaN.' });
    const { report } = await reviewBy({ correctness: inTurn(CUT_OFF, findingsReply([briefer])) });
    expect(report.status).toBe('complete');
    expect(report.findings).toMatchObject([{ confidence: 0.9, reviewers: ['correctness'] }]);
  });

  test.each([
    ['cut off', CUT_OFF],
    ['partly invalid', findingsReply([division(), division({ severity: 'dreadful' })])],
  ])('%s twice keeps its valid finding and is incomplete', async (_, reply) => {
    const { report, panelRequests } = await reviewBy({ correctness: reply });
    expect(outcomeOf(report)).toEqual(['partial', 'unknown', false]);
    expect(report.findings).toMatchObject([{ line: 4 }]);
    expect(report.files).toMatchObject([{ coverage: 'unreviewed' }]);
    expect(panelRequests).toHaveLength(2);
  });
});

test.each<[string, ScriptedReply, RegExp, number]>([
  ['a content filter', { text: '', finish: 'content_filter' }, /refused/, 1],
  ['a refusal in words', { text: 'I cannot help with that.' }, /unreadable/, 2],
  ['prose that mentions an empty list', { text: 'I cannot judge [] here.' }, /unreadable/, 2],
  ['an empty reply', { text: '' }, /unreadable/, 2],
  ['no credit', refusal(429, 'insufficient_quota', 'You exceeded your quota.'), /no credit/, 1],
  ['a wrong key', refusal(401, 'invalid_api_key', 'Incorrect API key.'), /key was rejected/, 1],
])('%s never passes for no findings', async (_, reply, cause, calls) => {
  const { report, panelRequests } = await reviewBy({ correctness: reply });
  expect(outcomeOf(report)).toEqual(['failed', 'unknown', false]);
  expect(report.files).toMatchObject([
    { coverage: 'unreviewed', reason: expect.stringMatching(cause) },
  ]);
  expect(report.problems).toEqual([expect.stringContaining('correctness did not finish')]);
  expect(panelRequests).toHaveLength(calls);
});

test('a wrong key is tried once for the whole panel, and the remedy is said once', async () => {
  const reply = refusal(401, 'invalid_api_key', 'Incorrect API key.');
  const { report, panelRequests } = await reviewBy({ correctness: reply, security: reply });
  expect(panelRequests).toHaveLength(1);
  expect(report.problems).toEqual([expect.stringContaining('CONCLAVE_API_KEY')]);
});

test('a model that never answers runs out of time', async () => {
  const settings = 'budget: { call_seconds: 1 }';
  const { report } = await reviewBy({ correctness: { hang: true } }, { settings });
  expect(outcomeOf(report)).toEqual(['failed', 'unknown', false]);
  expect(report.files[0]?.reason).toBe('the time ran out (correctness)');
});

test.each([
  ['correctness', 'security'],
  ['security', 'correctness'],
])('when %s fails, what %s finds still blocks', async (failing, working) => {
  const { report } = await reviewBy({
    [failing]: { status: 400 },
    [working]: [division({ severity: 'P0' })],
  });
  expect(outcomeOf(report)).toEqual(['partial', 'not-ready', false]);
  expect(report.findings).toMatchObject([{ reviewers: [working], blocking: true }]);
  expect(report.files[0]?.reason).toBe(`the provider rejected the request (${failing})`);
});

test('a model that rejects temperature and forced tool calls is sent neither', async () => {
  const { report } = await reviewBy({
    correctness: ({ body }) =>
      'temperature' in body || ![undefined, 'auto'].includes(body.tool_choice)
        ? { status: 400 }
        : [],
  });
  expect(outcomeOf(report)).toEqual(['complete', 'ready', true]);
  expect(report.files).toMatchObject([{ coverage: 'reviewed', reason: 'read by correctness' }]);
});
