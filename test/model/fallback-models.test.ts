import { expect, it } from '@jest/globals';
import type { ScriptedReply } from '../support/scripted-model.js';
import { events, notes, question, refusal, scripted } from './harness.js';

const FOUND = { values: [['found']], failure: null };
const variables = { CONCLAVE_MODEL_FALLBACK: 'openai-compatible:second, openai-compatible:third' };

function failing(failure: ScriptedReply, models: string[]) {
  return scripted(
    ({ body }) => (models.includes(body.model) ? failure : { json: notes('found') }),
    {
      variables,
    },
  );
}

it.each<[string, ScriptedReply, number]>([
  ['is retired', refusal(404, 'model: not found'), 1],
  ['is down', { status: 503, headers: { 'x-should-retry': 'false' } }, 1],
  ['is limited for long', { status: 429, headers: { 'retry-after': '3600' } }, 1],
  ['refuses', { text: '', finish: 'content_filter' }, 2],
  ['refuses in words', { text: 'I cannot help with that.' }, 4],
])('asks the next model when one %s, and records which answered', async (_, failure, tries) => {
  const { session, requests } = await failing(failure, ['scripted', 'second']);
  expect([await session.ask(question()), await session.ask(question())]).toEqual([FOUND, FOUND]);

  expect(requests.filter(({ body }) => body.model === 'scripted')).toHaveLength(tries);
  expect(session.usage().calls.at(-1)).toMatchObject({
    model: 'openai-compatible:third',
    outcome: 'answered',
    inPlaceOf: { model: 'openai-compatible:scripted' },
  });
});

it('names every cause when no model answers', async () => {
  const { session } = await failing(refusal(404, 'Gone'), ['scripted', 'second', 'third']);
  expect((await session.ask(question())).failure?.message).toMatch(
    /scripted.*retired.*CONCLAVE_MODEL,.*second.*third.*CONCLAVE_MODEL_FALLBACK/,
  );
});

it('names the category of a refusal', async () => {
  const stop_details = { type: 'refusal', category: 'cyber' };
  const reply = events(
    { type: 'message_start', message: { usage: { input_tokens: 9 } } },
    {
      type: 'message_delta',
      delta: { stop_reason: 'refusal', stop_details },
      usage: { output_tokens: 0 },
    },
    { type: 'message_stop' },
  );
  const { session } = await scripted([reply], { model: 'anthropic:m' });
  expect((await session.ask(question())).failure?.message).toMatch(/\(cyber\).*FALLBACK/);
});
