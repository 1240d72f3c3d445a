import { expect, it } from '@jest/globals';
import { notes, question, readFileTool, refusal, scripted } from './harness.js';

const FOUND = { values: [['found']], failure: null };
const withTools = question({ tools: [readFileTool()] });

it.each<[string, (body: any) => unknown, object]>([
  ['response_format json_schema is unavailable', (body) => body.response_format, { tools: [{}] }],
  ['scripted does not support tools', (body) => body.tools, { response_format: {} }],
  ['Unknown parameter: stream_options', (body) => body.stream_options, { stream: true }],
  ['You must be verified to stream this model.', (body) => body.stream, { response_format: {} }],
  [
    'max_tokens is too large: 1000. At most 512.',
    (body) => body.max_tokens > 512,
    { max_tokens: 512 },
  ],
  [
    "'max_tokens' is not supported. Use 'max_completion_tokens'.",
    (body) => body.max_tokens,
    { max_completion_tokens: 1000 },
  ],
  ['max_tokens is not allowed', (body) => body.max_tokens, { stream: true }],
])('falls back, once and for all, after "%s"', async (message, isRejected, kept) => {
  const { session, requests } = await scripted(({ body }) =>
    isRejected(body) ? refusal(400, message) : { json: notes('found') },
  );
  expect(await Promise.all([session.ask(withTools), session.ask(withTools)])).toEqual([
    FOUND,
    FOUND,
  ]);
  expect(requests).toHaveLength(3);
  expect(requests[2]!.body).toMatchObject(kept);
});

it('gives up the schema only beside tools when the two are rejected together', async () => {
  const { session, requests } = await scripted(({ body }) =>
    body.tools && body.response_format
      ? refusal(400, 'json mode cannot be combined with tool/function calling')
      : { json: notes('found') },
  );
  expect([await session.ask(withTools), await session.ask(question())]).toEqual([FOUND, FOUND]);
  expect(requests[1]).toMatchObject({
    toolNames: ['read_file'],
    text: expect.stringContaining('"required":["notes"]'),
    lastText: withTools.task,
  });
  expect(requests[2]!.schemaName).toBe('notes');
});

it('works with an endpoint that takes neither', async () => {
  const { session } = await scripted(({ body }) => {
    const field = ['response_format', 'tools'].find((name) => name in body);
    const detail = [{ loc: ['body', field], msg: 'Extra inputs are not permitted', input: body }];
    return field ? { status: 422, body: { detail } } : { json: notes('found') };
  });
  expect(await session.ask(withTools)).toEqual(FOUND);
});

it.each<[string, (message: any) => boolean]>([
  ['messages.1.content: Input should be a valid string', ({ content }) => Array.isArray(content)],
  ['invalid type: sequence, expected a string', ({ content }) => Array.isArray(content)],
  ['System role not supported', ({ role }) => role === 'system'],
])('sends plain messages after "%s"', async (complaint, isRejected) => {
  const { session, requests } = await scripted(({ body, text }) => {
    if (body.messages.some(isRejected)) return refusal(400, complaint);
    return text.includes('Send the whole answer again') ? { json: notes('found') } : { text: '' };
  });
  expect(await session.ask(question())).toEqual(FOUND);
  expect(requests.at(-1)!.body.messages).toEqual([
    {
      role: 'user',
      content: expect.stringMatching(/^You review.*confidential.*Look for defects/s),
    },
  ]);
});

it('shows the shape to a model whose server takes the schema and drops it', async () => {
  const { session, requests } = await scripted(({ text }) =>
    text.includes('"required":["notes"]') ? { json: notes('found') } : { text: 'One bug.' },
  );
  expect([await session.ask(question()), await session.ask(question())]).toEqual([FOUND, FOUND]);
  expect(requests).toHaveLength(3);
});

it('finds out that a schema makes tool calls impossible, and looks things up without it', async () => {
  const { session, requests } = await scripted(
    ({ body, toolResults }) =>
      body.response_format || toolResults.length > 0
        ? { json: notes(toolResults[0] ?? 'unchecked') }
        : { toolCalls: [{ name: 'read_file', input: { path: 'a.ts' } }] },
    { scriptsToolTest: true },
  );
  const checked = { values: [[expect.stringContaining('contents of a.ts')]], failure: null };
  expect([await session.ask(withTools), await session.ask(withTools)]).toEqual([checked, checked]);
  // The first answer, the test with and without the schema, and two steps for each question.
  expect(requests).toHaveLength(7);
  const billed = requests.reduce((sum, { text }) => sum + Math.ceil(text.length / 4), 0);
  expect(session.usage().inputTokens).toBe(billed);
});

it('keeps the schema for a model that calls no tool either way', async () => {
  const { session, requests } = await scripted([{ json: notes('found') }], {
    scriptsToolTest: true,
  });
  expect([await session.ask(withTools), await session.ask(withTools)]).toEqual([FOUND, FOUND]);
  expect(requests.map(({ schemaName }) => schemaName)).toEqual([
    'notes',
    'tool_test',
    null,
    'notes',
  ]);
});

it('lowers the cap to what a prepaid account can afford', async () => {
  const { session } = await scripted(
    ({ body }) =>
      body.max_tokens > 9000 ? refusal(402, 'You can only afford 9000') : { json: notes('found') },
    { replyTokens: 32_000 },
  );
  expect(await session.ask(question())).toEqual(FOUND);
});

it('forgets a fallback that did not help', async () => {
  const rejection = refusal(400, 'Something about response_format');
  const { session, requests } = await scripted([rejection, rejection, { json: notes('found') }]);
  expect((await session.ask(question())).failure?.kind).toBe('rejected');
  expect(await session.ask(question())).toEqual(FOUND);
  expect(requests[2]!.schemaName).toBe('notes');
});

it('reads plain JSON in place of a stream, and estimates usage that is not reported', async () => {
  const message = { role: 'assistant', content: JSON.stringify(notes('found')) };
  const { session, requests } = await scripted([{ status: 200, body: { choices: [{ message }] } }]);
  expect(await session.ask(question())).toEqual(FOUND);
  expect(requests).toHaveLength(1);
  expect(session.usage().inputTokens).toBeGreaterThan(0);
  expect(session.usage().outputTokens).toBe(Math.ceil(message.content.length / 4));
});
