import { z } from 'zod';
import { SecretMasker } from '../../code/secret-masker.js';
import { accessModels } from '../../model/access.js';
import type { Model } from '../../model/model.js';
import { strictFormat } from '../../model/question.js';
import { openSession } from '../../model/session.js';
import { uniqueBy } from '../../support/collections.js';
import { readVariable, type Environment } from '../../support/environment.js';
import type { Observation } from './diagnosis.js';

const LIMITS = {
  tokens: 200_000,
  replyTokens: 32_000,
  concurrency: 1,
  callSeconds: 300,
  totalSeconds: 300,
};
const QUESTION = {
  role: 'review',
  persona: 'doctor',
  system: 'This is a connection test.',
  shared: 'Test.',
  task: 'Answer with ok set to true.',
  format: strictFormat('ping', z.object({ ok: z.boolean() })),
} as const;

/** One tiny question to each model, with the operator's headers, options and reasoning effort. */
export async function checkModel(environment: Environment): Promise<Observation> {
  const { models, secretValues } = await accessModels(environment, null);
  if (models === null) {
    return readVariable(environment, 'CONCLAVE_MODEL') === undefined
      ? {
          state: 'note',
          text: 'None is named, so only the rules run. Set CONCLAVE_MODEL=provider:model and its key.',
        }
      : { state: 'ok', text: 'None, by choice: only the rules run.' };
  }
  const { review, triage, verify, fallbacks = [] } = models;
  const all = uniqueBy([review, triage, verify, ...fallbacks], ({ name }) => name);
  const failures = await Promise.all(all.map(tryModel));
  const working = all.filter((_, index) => failures[index] === null);
  const notes = working.flatMap((model) => noteOn(model, environment));
  const answered = `${working.map(({ name }) => name).join(' and ')} answered.`;
  const lines = [...failures, working.length > 0 && answered, ...notes].filter(Boolean);
  return {
    state: working.length < all.length ? 'broken' : notes.length > 0 ? 'note' : 'ok',
    text: await new SecretMasker(secretValues).mask(lines.join('\n')),
  };
}

/** Alone, or a fallback would hide its failure. Null when it answers. */
async function tryModel(model: Model): Promise<string | null> {
  const session = openSession({ review: model, triage: model, verify: model }, LIMITS);
  return (await session.ask(QUESTION)).failure?.message ?? null;
}

function noteOn(model: Model, environment: Environment): string[] {
  const isWanted = readVariable(environment, 'CONCLAVE_REASONING') !== undefined;
  return isWanted && model.concessions?.().includes('noReasoning')
    ? [`${model.name} rejects CONCLAVE_REASONING, so it is asked without.`]
    : [];
}
