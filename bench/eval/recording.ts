import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import {
  ModelError,
  type CompletionOptions,
  type Model,
  type ModelRequest,
  type Models,
} from '../../src/model/model.js';
import { sumCounts, type ModelRole, type TokenCounts } from '../../src/model/usage.js';
import { messageOf, UsageError } from '../../src/support/errors.js';
import { openPromptCache } from './prompt-cache.js';
import { parseReply } from './reply-file.js';
import { hashRequest, showRequest } from './request-file.js';

const POLL_MILLISECONDS = 200;
const NAMES_FILE = 'models.json';
const namesSchema = z.object({ triage: z.string(), review: z.string(), verify: z.string() });

export function byRole<Value>(valueOf: (role: ModelRole) => Value): Record<ModelRole, Value> {
  return { triage: valueOf('triage'), review: valueOf('review'), verify: valueOf('verify') };
}

/** Models that save each reply, and each failure, under the hash of its request. */
export function recordModels(models: Models, folder: string): Models {
  try {
    mkdirSync(folder, { recursive: true });
    writeJson(
      join(folder, NAMES_FILE),
      byRole((role) => models[role].name),
    );
  } catch (error) {
    throw new UsageError(`Cannot record in ${folder}: ${messageOf(error)}.`, 'Check --record.');
  }
  return byRole((role) => recordModel(models[role], folder));
}

function recordModel(model: Model, folder: string): Model {
  return {
    name: model.name,
    async complete(request, options) {
      const path = join(folder, `${hashRequest(request)}.reply.json`);
      try {
        // What it cost to learn about the endpoint is kept with the reply, so that a replay adds up.
        const billed: TokenCounts[] = [];
        const own = await model.complete(request, {
          ...options,
          onDiscarded: (usage) => billed.push(usage),
        });
        const reply = { ...own, usage: own.usage && sumCounts([own.usage, ...billed]) };
        writeJson(path, reply);
        return reply;
      } catch (error) {
        const known = options.signal.aborted ? timeoutOf(model) : error;
        if (known instanceof ModelError) {
          writeJson(path, { failure: known.failure, isLasting: known.isLasting });
        }
        throw error;
      }
    },
  };
}

function timeoutOf({ name }: Model) {
  return new ModelError({ kind: 'timeout', message: `${name} did not answer in time.` });
}

/**
 * Models that answer from files alone. A review gets by without some of its calls, so `onGap` is
 * told of each request that has no usable reply. With `waits`, such a request stays open instead.
 */
export function replayModels(
  folder: string,
  onGap: (problem: string) => void,
  waits = false,
): Models {
  const names = readNames(folder);
  const cache = openPromptCache();
  return byRole((role) => ({
    name: names[role],
    async complete(request, options) {
      const reply = waits
        ? await awaitReply(folder, role, request, options)
        : findReply(folder, request);
      if (reply instanceof ModelError) throw reply;
      if (typeof reply !== 'string') {
        return { ...reply, usage: reply.usage ?? cache.bill(names[role], request, reply.parts) };
      }
      onGap(reply);
      throw new ModelError({ kind: 'unavailable', message: 'The recording lacks a reply.' });
    },
  }));
}

async function awaitReply(
  folder: string,
  role: ModelRole,
  request: ModelRequest,
  { signal, onAnswering }: CompletionOptions,
) {
  // Requests with the same prefix are held back until the first is being answered.
  onAnswering?.();
  const stem = join(folder, hashRequest(request));
  const changedAt = () => statSync(`${stem}.reply.json`, { throwIfNoEntry: false })?.ctimeMs;
  for (;;) {
    const before = changedAt();
    const reply = findReply(folder, request);
    if (typeof reply !== 'string') {
      rmSync(`${stem}.request.json`, { force: true });
      return reply;
    }
    // Renamed into place, so that a program that watches the folder never reads half of it.
    writeJson(`${stem}.partial`, { role, request });
    renameSync(`${stem}.partial`, `${stem}.request.json`);
    while (changedAt() === before) await setTimeout(POLL_MILLISECONDS, null, { signal });
  }
}

/** The reply, the recorded failure, or the reason why there is neither. */
function findReply(folder: string, request: ModelRequest) {
  const hash = hashRequest(request);
  const replyName = `${hash}.reply.json`;
  const [replyPath, requestPath] = [join(folder, replyName), join(folder, `${hash}.request.txt`)];
  try {
    const reply = parseReply(readFileSync(replyPath, 'utf8'), request);
    rmSync(requestPath, { force: true });
    return reply;
  } catch (error) {
    const problem = existsSync(replyPath)
      ? `Cannot use ${replyPath}: ${messageOf(error)}.`
      : `There is no reply to a request for ${request.format.name}.`;
    return `${problem} ${saveRequest(requestPath, showRequest(request, replyName))}`;
  }
}

function saveRequest(path: string, text: string) {
  try {
    writeFileSync(path, text);
    return `Answer ${path}, or record again.`;
  } catch (error) {
    return `The request could not be saved: ${messageOf(error)}.`;
  }
}

function readNames(folder: string) {
  if (!existsSync(folder)) {
    const remedy = 'Check --replay, or create the folder to write the replies yourself.';
    throw new UsageError(`There is no recording at ${folder}.`, remedy);
  }
  const path = join(folder, NAMES_FILE);
  if (!existsSync(path)) return byRole(() => 'replay');
  try {
    return namesSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    throw new UsageError(`${path} does not name a model for each role.`, 'Mend or delete it.');
  }
}

function writeJson(path: string, value: unknown) {
  writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
}
