import { uniqueBy } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { startClock } from './clock.js';
import { converse } from './conversation.js';
import { openGateway, type Caller } from './gateway.js';
import { ModelError, type ModelRequest, type Models, type Prefix } from './model.js';
import type { Answer, Failure, ModelSession, Question, SessionLimits } from './question.js';
import { createScheduler } from './scheduler.js';
import {
  addUsage,
  sumUsage,
  workOf,
  type CallRecord,
  type ModelRole,
  type Usage,
} from './usage.js';
import { prefixOf } from './wire-schema.js';

const OPEN = 'open';
/** What another model would not mend. A request that is too large is split instead. */
const BEYOND_FALLBACK: readonly Failure['kind'][] = ['budget', 'cancelled', 'too-large'];
const ROLE_ORDER: readonly ModelRole[] = ['triage', 'review', 'verify'];

interface Call {
  question: Question<unknown>;
  record: CallRecord;
}

type Attempt = Pick<Caller, 'model' | 'rank' | 'hasFallback'> & { record: CallRecord };

/** The session's time runs from now. Aborting `signal` fails every open question as `cancelled`. */
export function openSession(
  models: Models,
  limits: SessionLimits,
  signal?: AbortSignal,
): ModelSession {
  const clock = startClock(limits, signal);
  const gateway = openGateway(limits.tokens, clock);
  const scheduler = createScheduler(limits.concurrency);
  const keyOf = prefixKeys();
  const calls: Call[] = [];

  function schedule<Value>(
    question: Question<Value>,
    { record, ...route }: Attempt,
    values: Value[],
  ): Promise<string> {
    const prefix = prefixOf(question);
    const { task } = question;
    const opening: ModelRequest = {
      ...prefix,
      task,
      turns: [],
      maxOutputTokens: limits.replyTokens,
    };
    const modelName = route.model.name;
    // A question keeps its slot through its steps, so that what was begun gets finished.
    return scheduler.run(keyOf(modelName, prefix), route.rank, async (onAnswering) => {
      const startedAt = performance.now();
      const caller: Caller = { ...route, onAnswering, onUsage: addUsage.bind(null, record) };
      try {
        return await converse(
          {
            question,
            modelName,
            clock,
            send: (request) => gateway(request, caller),
            keep: (usable) => values.push(...usable),
          },
          opening,
        );
      } finally {
        record.milliseconds = Math.round(performance.now() - startedAt);
      }
    });
  }

  async function askOne<Value>(
    question: Question<Value>,
    attempt: Attempt,
    values: Value[],
  ): Promise<Failure | null> {
    const { record } = attempt;
    calls.push({ question, record });
    try {
      record.outcome = await schedule(question, attempt, values);
      return null;
    } catch (error) {
      const failure = failureOf(error, record.model);
      record.outcome = failure.kind;
      return failure;
    }
  }

  async function ask<Value>(question: Question<Value>): Promise<Answer<Value>> {
    const own = models[question.role];
    const line = uniqueBy([own, ...(models.fallbacks ?? [])], ({ name }) => name);
    const rank = calls.length;
    const values: Value[] = [];
    const failures: Failure[] = [];
    for (const model of line) {
      const record = openRecord(question, model.name);
      if (failures[0]) record.inPlaceOf = { model: own.name, reason: failures[0].message };
      const hasFallback = model !== line.at(-1);
      const failure = await askOne(question, { model, rank, hasFallback, record }, values);
      if (failure === null) return { values, failure };
      failures.push(failure);
      if (BEYOND_FALLBACK.includes(failure.kind) || clock.hasStopped()) break;
    }
    return { values, failure: failures.reduce(followedBy) };
  }

  function usage(): Usage {
    const ended = calls.filter(({ record }) => record.outcome !== OPEN);
    return sumUsage(ended.sort(compareCalls).map(({ record }) => record));
  }

  return { ask, usage };
}

/** By what was asked, since the order of asking depends on which look-up or reply came first. */
function compareCalls({ question: first }: Call, { question: second }: Call): number {
  const byRole = ROLE_ORDER.indexOf(first.role) - ROLE_ORDER.indexOf(second.role);
  const part = (['persona', 'task', 'shared'] as const).find((key) => first[key] !== second[key]);
  if (byRole !== 0 || part === undefined) return byRole;
  return first[part] < second[part] ? -1 : 1;
}

function followedBy(first: Failure, next: Failure): Failure {
  return { ...next, message: `${first.message} The fallback failed too: ${next.message}` };
}

function openRecord({ role, persona, format }: Question<unknown>, model: string): CallRecord {
  return {
    role,
    persona,
    model,
    ...workOf(format.name),
    inputTokens: 0,
    freshInputTokens: 0,
    cachedInputTokens: 0,
    cacheWriteTokens: 0,
    outputTokens: 0,
    milliseconds: 0,
    outcome: OPEN,
  };
}

/** Names each distinct prefix. Its long text is numbered, since hashing it for every persona is slow. */
function prefixKeys(): (modelName: string, prefix: Prefix) => string {
  const numbers = new Map<string, number>();
  return (modelName, { shared, ...rest }) => {
    if (!numbers.has(shared)) numbers.set(shared, numbers.size);
    return JSON.stringify([modelName, numbers.get(shared), rest]);
  };
}

function failureOf(error: unknown, modelName: string): Failure {
  if (error instanceof ModelError) return error.failure;
  const message = `Asking ${modelName} failed inside Conclave: ${messageOf(error)}. Please report this.`;
  return { kind: 'rejected', message };
}
