import { expect, it } from '@jest/globals';
import { complaintOf } from '../../src/model/sdk/complaint.js';
import { retryDelay } from '../../src/model/sdk/retry.js';
import type { ScriptedReply } from '../support/scripted-model.js';
import { events, modelsFor, notes, question, refusal, scripted } from './harness.js';

const QUOTA = 'You exceeded your current quota, please check your plan and billing details.';
const SOON = { 'retry-after-ms': '1' };

it.each<[string, ScriptedReply, 'all' | 'one']>([
  ['credentials', refusal(401, 'Incorrect API key provided: scripted-model-key'), 'all'],
  ['credentials', refusal(400, 'API key not valid. Please pass a valid API key.'), 'all'],
  ['no-credit', refusal(429, QUOTA, { code: 'insufficient_quota' }), 'all'],
  [
    'no-credit',
    refusal(429, 'Limit', { details: { error_code: 'enforced_spend_limit_reached' } }),
    'all',
  ],
  ['no-credit', refusal(400, 'Your credit balance is too low.'), 'all'],
  ['no-credit', { status: 200, body: { error: { code: 402, message: 'Pay up' } } }, 'all'],
  ['rejected', refusal(404, 'The model `scripted` does not exist'), 'all'],
  ['rejected', refusal(400, 'The model `scripted` has been decommissioned.'), 'all'],
  ['refused', refusal(400, 'The prompt was filtered.', { code: 'content_filter' }), 'one'],
  ['too-large', refusal(400, 'Your input exceeds the context window of this model.'), 'one'],
  ['too-large', { status: 413 }, 'one'],
  ['rejected', refusal(400, 'Bad input: "const confidentialTotal = price"'), 'one'],
  ['rejected', refusal(400, 'Bad header scripted-model-key'), 'one'],
  ['rejected', { status: 200, body: '<html>Sign in</html>' }, 'one'],
  ['rejected', { status: 307, headers: { location: '/elsewhere' } }, 'one'],
  ['unavailable', { status: 500, headers: { 'x-should-retry': 'false' } }, 'one'],
  ['unavailable', { status: 429, headers: { 'retry-after': '120' } }, 'all'],
])('fails as %s without a retry (%#)', async (kind, reply, reach) => {
  const { session, requests } = await scripted([reply]);
  const answers = await Promise.all([session.ask(question()), session.ask(question())]);

  expect(answers[0]).toMatchObject({ values: [], failure: { kind } });
  expect(answers[1]).toEqual(answers[0]);
  expect(answers[0].failure?.message).not.toMatch(/scripted-model-key|confidential/);
  expect(requests).toHaveLength(reach === 'all' ? 1 : 2);
  expect(session.usage()).toMatchObject({
    inputTokens: 0,
    calls: [{ outcome: kind }, { outcome: kind }],
  });
});

it('quotes an endpoint whose complaint it does not know', async () => {
  const { session } = await scripted([refusal(400, 'System messages are disabled.')]);
  expect((await session.ask(question())).failure?.message).toContain(
    'System messages are disabled',
  );
});

it.each<ScriptedReply>([
  { status: 429, headers: { 'retry-after': '0' } },
  { status: 529, headers: SOON },
  { status: 400, headers: { ...SOON, 'x-should-retry': 'true' } },
  refusal(429, QUOTA, { details: [{ retryDelay: '0.001s' }] }),
  events({ error: { message: 'Overloaded' } }),
])('retries what may pass (%#)', async (reply) => {
  const { session, requests } = await scripted([reply, { json: notes('found') }]);
  expect(await session.ask(question())).toEqual({ values: [['found']], failure: null });
  expect(requests).toHaveLength(2);
});

it('gives up on an endpoint that stays down', async () => {
  const { session, requests } = await scripted([{ status: 503, headers: SOON }]);
  expect((await session.ask(question())).failure?.kind).toBe('unavailable');
  expect(requests).toHaveLength(6);
});

it('names the variable of an endpoint that cannot be reached', async () => {
  const { environment, close } = await scripted([]);
  await close();
  const { review } = await modelsFor(environment);
  const request = { ...question(), tools: [], format: { name: 'notes', schema: {} }, turns: [] };
  const options = { signal: new AbortController().signal, deadline: Date.now() };
  await expect(review.complete(request, options)).rejects.toThrow(
    /ECONNREFUSED.*CONCLAVE_BASE_URL/,
  );
});

it('waits as long as it is told, and otherwise backs off', () => {
  const delay = (responseHeaders: object, responseBody = '', retries = 0) =>
    retryDelay(complaintOf({ statusCode: 429, responseHeaders, responseBody }, 'm'), retries);

  expect(delay({ 'retry-after': '7' })).toBe(7000);
  expect(delay({ 'retry-after': '7', 'retry-after-ms': '6500' })).toBe(6500);
  expect(delay({ 'retry-after': 'Wed, 21 Oct 2015 07:28:00 GMT' })).toBe(0);
  expect(delay({}, '{"error":{"details":[{"retryDelay":"12.5s"}]}}')).toBe(12_500);
  const saying = (message: string) => delay({}, JSON.stringify({ error: { message } }));
  expect(saying('Please try again in 1m20.5s. Visit us.')).toBe(80_500);
  expect(saying('Try again in 250ms')).toBe(250);
  expect(saying('Please retry after 6 seconds.')).toBe(6000);
  expect(delay({}, '', 2)).toBeGreaterThanOrEqual(2000);
  expect(delay({}, '', 2)).toBeLessThanOrEqual(4000);
  expect(delay({}, '', 3)).toBeNull();
});
