import { messageOf } from '../support/errors.js';
import { startClock } from './clock.js';
import { converse } from './conversation.js';
import { openGateway } from './gateway.js';
import { ModelError, type ModelRequest, type Models, type Prefix } from './model.js';
import type { Answer, Failure, ModelSession, Question, SessionLimits } from './question.js';
import { createScheduler } from './scheduler.js';
import { sumUsage, workOf, type CallRecord, type TokenCounts } from './usage.js';
import { inputSchemaOf, replySchemaOf } from './wire-schema.js';

const OPEN = 'open';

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
  const records: CallRecord[] = [];

  function schedule<Value>(
    question: Question<Value>,
    record: CallRecord,
    values: Value[],
  ): Promise<string> {
    const model = models[question.role];
    const rank = records.indexOf(record);
    const prefix = prefixOf(question);
    const { task, maxOutputTokens } = question;
    const opening: ModelRequest = { ...prefix, task, turns: [], maxOutputTokens };
    const onUsage = (usage: TokenCounts): void => {
      record.inputTokens += usage.inputTokens;
      record.freshInputTokens += usage.inputTokens - usage.cachedInputTokens;
      record.cachedInputTokens += usage.cachedInputTokens;
      record.outputTokens += usage.outputTokens;
    };
    // A question keeps its slot through its steps, so that what was begun gets finished.
    return scheduler.run(keyOf(model.name, prefix), rank, async (onAnswering) => {
      const startedAt = performance.now();
      try {
        return await converse(
          {
            question,
            modelName: model.name,
            clock,
            send: (request) => gateway(request, { model, rank, onAnswering, onUsage }),
            keep: (usable) => values.push(...usable),
          },
          opening,
        );
      } finally {
        record.milliseconds = Math.round(performance.now() - startedAt);
      }
    });
  }

  async function ask<Value>(question: Question<Value>): Promise<Answer<Value>> {
    const record = openRecord(question, models[question.role].name);
    records.push(record);
    const values: Value[] = [];
    try {
      record.outcome = await schedule(question, record, values);
      return { values, failure: null };
    } catch (error) {
      const failure = failureOf(error, record.model);
      record.outcome = failure.kind;
      return { values, failure };
    }
  }

  return { ask, usage: () => sumUsage(records.filter(({ outcome }) => outcome !== OPEN)) };
}

function openRecord({ role, persona, format }: Question<unknown>, model: string): CallRecord {
  const counts = { inputTokens: 0, freshInputTokens: 0, cachedInputTokens: 0, outputTokens: 0 };
  return {
    role,
    persona,
    model,
    ...workOf(format.name),
    ...counts,
    milliseconds: 0,
    outcome: OPEN,
  };
}

function prefixOf({ system, tools = [], format, shared }: Question<unknown>): Prefix {
  return {
    system,
    tools: tools.map(({ name, description, input }) => ({
      name,
      description,
      schema: inputSchemaOf(input),
    })),
    format: { name: format.name, schema: replySchemaOf(format.schema) },
    shared,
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
