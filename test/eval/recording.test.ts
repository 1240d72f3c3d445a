import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { recordModels, replayModels } from '../../bench/eval/recording.js';
import { accessModels } from '../../src/model/access.js';
import type { Models } from '../../src/model/model.js';
import { strictFormat } from '../../src/model/question.js';
import { openSession } from '../../src/model/session.js';
import { temporaryFolder } from '../support/repository.js';
import { startScriptedModel, type Script } from '../support/scripted-model.js';

const LOOK_UP = { toolCalls: [{ name: 'stock', input: { item: 'pears' } }] };
const replay = (folder: string) => replayModels(folder, () => {});

function ask(models: Models, callSeconds = 60) {
  const run = async (input: any) => `7 ${input.item}`;
  return openSession(models, {
    tokens: 1e5,
    replyTokens: 100,
    concurrency: 1,
    callSeconds,
    totalSeconds: 60,
  }).ask({
    role: 'review',
    persona: 'grocer',
    system: 'Count.',
    shared: 'A shop.',
    task: 'How many pears?',
    format: strictFormat('count', z.object({ count: z.number() })),
    tools: [{ name: 'stock', description: 'Stock.', input: z.object({ item: z.string() }), run }],
  });
}

async function record(script: Script, callSeconds?: number) {
  const folder = temporaryFolder();
  const server = await startScriptedModel(script);
  const { models } = await accessModels(server.environment, null);
  await ask(recordModels(models!, folder), callSeconds).finally(server.close);
  return folder;
}

test('a conversation with a look-up is replayed', async () => {
  const folder = await record(({ toolResults }) =>
    toolResults.length > 0 ? { json: { count: 7 } } : LOOK_UP,
  );
  expect(await ask(replay(folder))).toEqual({ values: [{ count: 7 }], failure: null });
});

test('a timeout is replayed as one', async () => {
  const folder = await record(() => ({ hang: true }), 0.05);
  expect((await ask(replay(folder))).failure?.kind).toBe('timeout');
});

test('a written tool call leads to a request that holds its result', async () => {
  const folder = temporaryFolder();
  async function answerNext(reply: unknown) {
    await ask(replay(folder));
    const name = readdirSync(folder).find((name) => name.endsWith('.request.txt'))!;
    const text = readFileSync(join(folder, name), 'utf8');
    writeFileSync(join(folder, /\w+\.reply\.json/.exec(text)![0]), JSON.stringify(reply));
    return text;
  }
  expect(await answerNext(LOOK_UP)).toMatch(/Count\..*Tool stock.*"count".*How many pears/s);
  expect(await answerNext({ answer: { count: 7 } })).toMatch(/calls stock.*Result of.*7 pears/s);
  expect((await ask(replay(folder))).values).toEqual([{ count: 7 }]);
});
