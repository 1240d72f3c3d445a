import { expect, it } from '@jest/globals';
import type { ModelSession } from '../../src/model/question.js';
import { notes, question, readFileTool, scripted } from './harness.js';

const ANSWER = { json: notes() };

/** Asks all at once. A task's first letter names its prefix. */
async function askAll(session: ModelSession, tasks: string[], padding = 0) {
  const questions = tasks.map((task) => question({ task, shared: task[0] + '.'.repeat(padding) }));
  const answers = await Promise.all(questions.map((each) => session.ask(each)));
  return answers.map(({ failure }) => failure?.kind ?? 'answered');
}

it('holds back a prefix until its first call answers, without filling the slots', async () => {
  const arrivals = new Map<string, () => void>();
  const arrival = (task: string) => new Promise<void>((resolve) => arrivals.set(task, resolve));
  const otherPrefix = arrival('b1');
  const { session, requests } = await scripted(
    async ({ lastText }) => {
      arrivals.get(lastText)?.();
      if (lastText === 'a1') await otherPrefix;
      return ANSWER;
    },
    { concurrency: 2, delayMs: 20 },
  );
  expect(new Set(await askAll(session, ['a1', 'a2', 'a3', 'b1']))).toEqual(new Set(['answered']));

  const sent = Object.fromEntries(requests.map((request) => [request.lastText, request]));
  expect(sent.a2!.receivedAt).toBeGreaterThan(sent.a1!.answeringAt!);
  expect(sent.a3!.receivedAt).toBeGreaterThan(sent.a1!.answeringAt!);
});

it('sends the others at the first token, not the last', async () => {
  const cancel = new AbortController();
  const { session, requests } = await scripted(
    ({ lastText }) => {
      if (lastText === 'a1') return ANSWER;
      cancel.abort();
      return { hang: true };
    },
    { delayMs: 3000, signal: cancel.signal },
  );
  expect(await askAll(session, ['a1', 'a2'])).toEqual(['cancelled', 'cancelled']);
  expect(requests).toHaveLength(2);
});

it('serves questions in the order asked, one slot at a time', async () => {
  const { session, requests } = await scripted([ANSWER], { concurrency: 1, delayMs: 5 });
  const tasks = ['a1', 'a2', 'b1', 'a3', 'b2'];
  await askAll(session, tasks);

  expect(requests.map(({ lastText }) => lastText)).toEqual(tasks);
  requests.slice(1).forEach(({ receivedAt }, index) => {
    expect(receivedAt).toBeGreaterThan(requests[index]!.finishedAt!);
  });
});

it('lets calls wait for room that others only reserved', async () => {
  const { session } = await scripted([ANSWER], { tokens: 1500 });
  expect(new Set(await askAll(session, ['a', 'b', 'c', 'd']))).toEqual(new Set(['answered']));
});

it('holds the budget under parallel calls, in favour of earlier askers', async () => {
  const { session, requests } = await scripted([ANSWER], { tokens: 7500, delayMs: 5 });
  const outcomes = await askAll(session, ['a', 'b', 'c', 'd', 'e'], 8000);

  expect(outcomes).toEqual(['answered', 'answered', 'answered', 'budget', 'budget']);
  expect(requests).toHaveLength(3);
  const { inputTokens, outputTokens, calls } = session.usage();
  expect(inputTokens + outputTokens).toBeLessThanOrEqual(7500);
  expect(calls.map(({ outcome }) => outcome)).toEqual(outcomes);
});

it('reserves for tool steps and repairs too', async () => {
  const long = 'word '.repeat(1000);
  for (const reply of [
    { text: long },
    { toolCalls: [{ name: 'read_file', input: { path: long } }] },
  ]) {
    const { session, requests } = await scripted([reply], { tokens: 2000 });
    const { failure } = await session.ask(question({ tools: [readFileTool()] }));
    expect([failure?.kind, requests.length]).toEqual(['budget', 1]);
  }
});

it('times out one call and goes on with the next', async () => {
  const { session } = await scripted(
    ({ lastText }) => (lastText === 'a1' ? { hang: true } : ANSWER),
    { callSeconds: 2 },
  );
  expect(await askAll(session, ['a1', 'a2'])).toEqual(['timeout', 'answered']);
  expect(session.usage().calls[0]!.inputTokens).toBeGreaterThan(0);
});

it('sends nothing after the deadline', async () => {
  const { session, requests } = await scripted([{ hang: true }], { totalSeconds: 0.2 });
  expect(await askAll(session, ['a1', 'a2', 'a3'])).toEqual(['timeout', 'timeout', 'timeout']);
  expect(requests.length).toBeLessThanOrEqual(1);
});
