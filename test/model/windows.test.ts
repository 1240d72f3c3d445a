import { describe, expect, it } from '@jest/globals';
import { namedWindow } from '../../src/model/sdk/context-window.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import type { Script, ScriptedRequest } from '../support/scripted-model.js';
import { events, notes, question, readFileTool, refusal, scripted } from './harness.js';

const ROWS = Array.from(
  { length: 900 },
  (_, row) => `export const price${row} = tax(${row}) + fee;`,
);
const LAST = ROWS.at(-1)!;
const head = { 'src/prices.js': lines(...ROWS) };
const tokensOf = (text: string) => Math.ceil(text.length / 3.3);

function counted(json: unknown, prompt_tokens: number) {
  const choices = [{ delta: { content: JSON.stringify(json) }, finish_reason: 'stop' }];
  return events({ choices, usage: { prompt_tokens, completion_tokens: 9 } });
}

/** A panel that finds the defect on the last line, and notes each prompt that it read whole. */
function reader() {
  const read: string[] = [];
  const finding = modelFinding({ file: 'src/prices.js', quote: LAST });
  const script = panel({ correctness: ({ text }) => (text.includes(LAST) ? [finding] : []) });
  const answer = async (request: ScriptedRequest) => {
    if (request.schemaName === 'findings') read.push(request.text);
    return counted(((await script(request)) as any).json, tokensOf(request.text));
  };
  return { answer, unread: () => ROWS.filter((row) => !read.some((text) => text.includes(row))) };
}

const SERVERS: Record<string, (window: number, answer: Script) => Script> = {
  'names its window': (window, answer) => (request) =>
    tokensOf(request.text) + request.body.max_tokens > window
      ? refusal(400, `This model's maximum context length is ${window} tokens.`)
      : answer(request),
  'names no number': (window, answer) => (request) =>
    tokensOf(request.text) + request.body.max_tokens > window ? { status: 413 } : answer(request),
  'cuts in silence': (window, answer) => (request) =>
    tokensOf(request.text) > window ? counted({ findings: [] }, window / 2 + 2) : answer(request),
};

describe.each(Object.entries(SERVERS))('a server that %s', (_, server) => {
  it('gets every line, in parts that fit', async () => {
    const { answer, unread } = reader();
    const { report } = await review({ head, script: server(8192, answer) });
    expect([report.status, report.problems, unread()]).toEqual(['complete', [], []]);
    expect(report.findings).toMatchObject([{ line: 900, verification: 'confirmed' }]);
  });

  it('leaves the review incomplete where not even a part fits', async () => {
    const { report, requests } = await review({ head, script: server(1024, reader().answer) });
    expect([report.gate.passed, report.files[0]?.coverage]).toEqual([false, 'unreviewed']);
    expect(report.problems).toEqual([expect.stringContaining('context window')]);
    expect(requests.length).toBeLessThan(150);
  });
});

it('finds the whole window of a server that keeps half of it when it cuts', async () => {
  const { session } = await scripted(({ text }) =>
    counted(notes(), tokensOf(text) > 8192 ? 4098 : tokensOf(text)),
  );
  const askFor = (words: number) => session.ask(question({ shared: 'a + b; '.repeat(words) }));
  expect((await askFor(9000)).failure?.kind).toBe('too-large');
  expect((await askFor(3000)).failure).toBeNull();
});

it('notices a cut that takes only a tenth of the prompt', async () => {
  const { session } = await scripted(({ text }) =>
    counted(notes(), Math.min(4096, tokensOf(text))),
  );
  const { failure } = await session.ask(question({ shared: 'a + b; '.repeat(2150) }));
  expect(failure).toMatchObject({ kind: 'too-large', message: expect.stringContaining('4,096') });
});

it('learns from a complaint how densely the endpoint counts', async () => {
  const { session, requests } = await scripted(({ text }) =>
    refusal(
      400,
      `The maximum context length is 8192 tokens. Your request has ${tokensOf(text)} input tokens.`,
    ),
  );
  const askFor = (characters: number) => session.ask(question({ shared: '.'.repeat(characters) }));
  await askFor(40_000);
  expect((await askFor(23_000)).failure?.kind).toBe('too-large');
  expect(requests).toHaveLength(1);
});

it.each([9216, 9473])(
  'never takes a reply for which look-ups overran %i tokens',
  async (window) => {
    const { session } = await scripted(({ text, toolResults, body }) => {
      const tokens = Math.ceil(text.length / 4);
      const isFirst = toolResults.length === 0 && body.tools && body.max_tokens > 16;
      if (isFirst) return { toolCalls: [{ name: 'read_file', input: { path: 'a' } }] };
      return counted(notes(tokens > window ? 'cut' : 'whole'), Math.min(tokens, window));
    });
    const tools = [readFileTool(() => 'result '.repeat(800))];
    const asked = question({ shared: 'shared '.repeat(5130), tools });
    expect(await session.ask(asked)).toEqual({ values: [['whole']], failure: null });
  },
);

it.each([
  "This model's maximum prompt length is 6000 but the request contains 8999 tokens.",
  'Range of input length should be [1, 6000]',
  'Your request exceeded model token limit: 6000',
])('takes "%s" for a window', async (complaint) => {
  const { session } = await scripted([refusal(400, complaint)]);
  const { failure } = await session.ask(question({ shared: '.'.repeat(36_000) }));
  expect(failure).toMatchObject({ kind: 'too-large', message: expect.stringContaining('6,000') });
});

it('shortens look-ups for which a server has dropped the first message', async () => {
  const { session } = await scripted(({ text, toolResults }) => {
    if (toolResults.length === 0 && !text.includes('Say nothing')) {
      return { toolCalls: [{ name: 'read_file', input: { path: 'a' } }] };
    }
    const isWhole = text.length / 4 < 6000;
    return counted(
      notes(isWhole ? 'whole' : 'cut'),
      Math.ceil((isWhole ? text : toolResults.join('')).length / 4),
    );
  });
  const tools = [readFileTool(() => 'result '.repeat(2900))];
  const asked = question({ shared: 'shared '.repeat(800), tools });
  expect(await session.ask(asked)).toEqual({ values: [['whole']], failure: null });
});

it.each<[string, (text: string) => number]>([
  ['leaves cached tokens out', (text) => (text.startsWith('You review') ? 900 : tokensOf(text))],
  ['makes its counts up', () => 1234],
  ['has a frugal tokeniser', (text) => Math.ceil(text.length / 9)],
])('does not accuse a server that %s', async (_, count) => {
  const { session, requests } = await scripted(({ text }) => counted(notes('found'), count(text)));
  const asked = question({ shared: 'a + b; '.repeat(4000) });
  expect((await session.ask(asked)).failure).toBeNull();
  const sent = requests.length;
  expect((await session.ask(asked)).failure).toBeNull();
  expect(requests).toHaveLength(sent + 1);
});

it.each<[string, number | null]>([
  ["'max_tokens' is too large: 32000. This model's maximum context length is 8192 tokens", 8192],
  ['request (9000 tokens) exceeds the available context size (8192 tokens)', 8192],
  ['max_tokens=32000 cannot be greater than max_model_len=8192', 8192],
  ['prompt is too long: 210000 tokens > 200000 maximum', 200_000],
  ['input length and `max_tokens` exceed context limit: 190000 + 32000 > 200000', 200_000],
  [
    'The input token count (1200000) exceeds the maximum number of tokens allowed (1048576)',
    2 ** 20,
  ],
  ['`inputs` tokens + `max_new_tokens` must be <= 4096. Given: 900 `inputs` tokens', 4096],
  ['Request too large on tokens per minute (TPM): Limit 30,000, Requested 41000', 30_000],
  ['the model is loaded with context length of only 4096 tokens', 4096],
  ['Your input exceeds the context window of this model.', null],
  ['<title>413 Request Entity Too Large</title>', null],
])('finds the window in "%s"', (complaint, window) => {
  expect(namedWindow(complaint)).toBe(window);
});
