import { z } from 'zod';
import { SecretMasker } from '../../code/secret-masker.js';
import { accessModels } from '../../model/access.js';
import { openSession } from '../../model/session.js';
import type { ModelRole } from '../../model/usage.js';
import { strictFormat } from '../../review/prompt-parts.js';
import { readVariable } from '../../support/environment.js';
import type { Observation } from './diagnosis.js';

const LIMITS = { tokens: 20_000, concurrency: 3, callSeconds: 60, totalSeconds: 90 };
const FORMAT = strictFormat('ping', z.object({ ok: z.boolean() }));

/** One tiny question to each model. It holds nothing of the repository. */
export async function checkModel(): Promise<Observation> {
  const { models, secretValues } = await accessModels(process.env, null);
  if (models === null) {
    return readVariable(process.env, 'CONCLAVE_MODEL') === undefined
      ? {
          state: 'note',
          text: 'None is named, so only the rules run. Set CONCLAVE_MODEL=provider:model and its key.',
        }
      : { state: 'ok', text: 'None, by choice: only the rules run.' };
  }
  const roles = new Map(
    (Object.keys(models) as ModelRole[]).map((role) => [models[role].name, role]),
  );
  const session = openSession(models, LIMITS);
  const question = {
    persona: 'doctor',
    system: 'This is a connection test.',
    shared: 'Test.',
    task: 'Answer with ok set to true.',
  };
  const answers = await Promise.all(
    [...roles.values()].map((role) =>
      session.ask({ ...question, role, format: FORMAT, maxOutputTokens: 2000 }),
    ),
  );
  const failures = answers.flatMap(({ failure }) => failure?.message ?? []);
  if (failures.length === 0)
    return { state: 'ok', text: `${[...roles.keys()].join(' and ')} answered.` };
  return { state: 'broken', text: await new SecretMasker(secretValues).mask(failures.join('\n')) };
}
