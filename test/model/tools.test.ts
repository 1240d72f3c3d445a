import { expect, it } from '@jest/globals';
import { events, notes, question, readFileTool, scripted } from './harness.js';

const FOUND = { values: [['found']], failure: null };
const ANSWER = { json: notes('found') };
const READ = { name: 'read_file', input: { path: 'a.ts' } };
const withTools = question({ tools: [readFileTool()] });

it('turns mistakes and errors into results', async () => {
  const tool = readFileTool((path) => {
    if (path === 'gone.ts') throw new Error('No such file.');
    return 'text';
  });
  const toolCalls = [
    READ,
    { ...READ, input: { path: 'gone.ts' } },
    { ...READ, input: { path: 1 } },
    { name: 'run_shell', input: {} },
  ];
  const { session, requests } = await scripted([{ toolCalls }, ANSWER]);

  expect(await session.ask(question({ tools: [tool] }))).toEqual(FOUND);
  expect(requests[1]!.toolResults).toEqual([
    'text',
    'Error: No such file.',
    expect.stringContaining('invalid input'),
    expect.stringContaining('Use one of: read_file'),
  ]);
  const inputTokens = requests.reduce((sum, { text }) => sum + Math.ceil(text.length / 4), 0);
  expect(session.usage().calls).toMatchObject([{ outcome: 'answered', inputTokens }]);
});

it('keeps the sixth step for the answer, with the tools still defined', async () => {
  const { session, requests } = await scripted(({ lastText }) =>
    lastText.includes('answer now') ? ANSWER : { toolCalls: [READ] },
  );
  expect(await session.ask(withTools)).toEqual(FOUND);
  expect(requests).toHaveLength(6);
  expect(requests[5]!.body.tools).toEqual(requests[0]!.body.tools);
});

it('caps the bytes of all results, between characters', async () => {
  const { session, requests } = await scripted([{ toolCalls: [READ, READ, READ] }, ANSWER]);
  const tools = [readFileTool(() => '€'.repeat(10_000))];

  expect(await session.ask(question({ tools }))).toEqual(FOUND);
  const { toolResults, lastText } = requests[1]!;
  expect(Buffer.byteLength(toolResults.join(''))).toBeLessThan(40_200);
  expect(toolResults[1]).toContain('€\n[Cut off');
  expect(toolResults[2]).toContain('Not run');
  expect(lastText).toContain('answer now');
});

it('takes the tools from a model that will not stop, and keeps what it saw', async () => {
  const { session, requests } = await scripted(({ toolNames }) =>
    toolNames.length > 0 ? { toolCalls: [READ] } : ANSWER,
  );
  expect(await session.ask(withTools)).toEqual(FOUND);
  expect(requests).toHaveLength(7);
  expect(requests[6]).toMatchObject({
    toolResults: [],
    text: expect.stringContaining('contents of a.ts'),
  });
});

it('hands a thought signature back to a compatible endpoint', async () => {
  const extra_content = { google: { thought_signature: 'signed' } };
  const call = {
    index: 0,
    id: 'a',
    function: { name: READ.name, arguments: '{"path":"a"}' },
    extra_content,
  };
  const lookUp = events({
    choices: [{ delta: { tool_calls: [call] }, finish_reason: 'tool_calls' }],
  });
  const { session, requests } = await scripted([lookUp, ANSWER]);

  expect(await session.ask(withTools)).toEqual(FOUND);
  expect(requests[1]!.body.messages[2].tool_calls).toMatchObject([{ extra_content }]);
});

it('does not wait for ever on a look-up', async () => {
  const { session } = await scripted([{ toolCalls: [READ] }], { callSeconds: 0.3 });
  const tools = [{ ...readFileTool(), run: () => new Promise<string>(() => {}) }];
  expect((await session.ask(question({ tools }))).failure?.kind).toBe('timeout');
});
