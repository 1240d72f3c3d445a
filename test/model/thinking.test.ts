import { expect, it } from '@jest/globals';
import type { Script, ScriptedReply } from '../support/scripted-model.js';
import { events, notes, question, readFileTool, refusal, scripted } from './harness.js';

const FOUND = { values: [['found']], failure: null };
const ANSWER = { json: notes('found') };

function thinksFor(tokens: number): Script {
  return ({ body }) => (body.max_tokens > tokens ? ANSWER : { text: '', finish: 'length' });
}

it('raises the cap when thinking left no room for text, and keeps it raised', async () => {
  const { session, requests } = await scripted(thinksFor(40_000));
  expect([await session.ask(question()), await session.ask(question())]).toEqual([FOUND, FOUND]);
  expect(requests.map(({ body }) => body.max_tokens)).toEqual([1000, 32_000, 64_000, 64_000]);
});

it('does not raise the cap past what the endpoint allows', async () => {
  const { session, requests } = await scripted((request) =>
    request.body.max_tokens > 512
      ? refusal(400, 'max_tokens must be at most 512')
      : thinksFor(Infinity)(request),
  );
  expect((await session.ask(question())).failure?.kind).toBe('unreadable');
  expect(requests).toHaveLength(3);
});

it('lowers the cap to what a small budget has left', async () => {
  const { session, requests } = await scripted([ANSWER], { tokens: 20_000, replyTokens: 32_000 });
  expect(await session.ask(question())).toEqual(FOUND);
  expect(requests[0]!.body.max_tokens).toBeLessThan(20_000);
});

it('charges the budget a tenth for cached input', async () => {
  const toolCall = {
    index: 0,
    id: 'a',
    function: { name: 'read_file', arguments: '{"path":"a"}' },
  };
  const { session } = await scripted(
    ({ toolResults }) => {
      const tokens = 10_000 + toolResults.length * 30;
      const usage = { prompt_tokens: tokens, prompt_tokens_details: { cached_tokens: tokens } };
      const isDone = toolResults.length === 4;
      const delta = isDone
        ? { content: JSON.stringify(notes('found')) }
        : { tool_calls: [toolCall] };
      return events({ choices: [{ delta, finish_reason: 'stop' }], usage });
    },
    { tokens: 20_000 },
  );
  const asked = question({ shared: 'word '.repeat(8000), tools: [readFileTool()] });
  expect(await session.ask(asked)).toEqual(FOUND);
  expect(session.usage().inputTokens).toBe(50_300);
});

it('counts what was written to the cache', async () => {
  const usage = { input_tokens: 9, cache_creation_input_tokens: 30, cache_read_input_tokens: 5 };
  const reply = events(
    { type: 'message_start', message: { usage } },
    { type: 'message_delta', delta: { stop_reason: 'refusal' }, usage: { output_tokens: 0 } },
    { type: 'message_stop' },
  );
  const { session } = await scripted([reply], { model: 'anthropic:m' });
  await session.ask(question());
  expect(session.usage()).toMatchObject({ inputTokens: 44, cacheWriteTokens: 30 });
});

it('does without a reasoning effort that the model rejects', async () => {
  const { session } = await scripted(
    ({ body }) => (body.reasoning_effort ? refusal(400, 'Unknown: reasoning_effort') : ANSWER),
    { variables: { CONCLAVE_REASONING: 'high' } },
  );
  expect(await session.ask(question())).toEqual(FOUND);
});

const LIMITED = 'Rate limit reached. Please try again in 40ms.';

it.each<ScriptedReply>([
  refusal(429, LIMITED),
  events({ error: { message: LIMITED, code: 'rate_limit_exceeded' } }),
])('sends one call ahead while all wait for a rate limit (%#)', async (limit) => {
  let refusals = 0;
  const { session, requests } = await scripted(() => (refusals++ < 6 ? limit : ANSWER));
  const asked = ['a', 'b', 'c', 'd'].map((shared) => session.ask(question({ shared })));

  expect(await Promise.all(asked)).toEqual([FOUND, FOUND, FOUND, FOUND]);
  expect(requests).toHaveLength(10);
  expect(requests[5]!.receivedAt).toBeGreaterThan(requests[4]!.finishedAt!);
});

it("waits out a bare 429 for longer than one call's own time", async () => {
  const { session } = await scripted([{ status: 429 }, ANSWER], { callSeconds: 1.5 });
  expect(await session.ask(question())).toEqual(FOUND);
});

it('reads the wait that OpenAI names inside a stream', async () => {
  const error = { code: 'rate_limit_exceeded', message: 'Please try again in 2h.' };
  const failed = events({ type: 'response.failed', sequence_number: 1, response: { error } });
  const { session, requests } = await scripted([failed], { model: 'openai:m' });
  expect((await session.ask(question())).failure?.message).toContain('rate limit');
  expect(requests).toHaveLength(1);
});
