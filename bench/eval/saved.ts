import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { SEVERITIES } from '../../src/findings/severity.js';
import { messageOf, UsageError } from '../../src/support/errors.js';
import type { Case } from '../cases.js';
import type { Outcome } from './evaluate-case.js';
import { nameOf } from './load-cases.js';
import type { Arm } from './options.js';

const place = z.looseObject({ file: z.string(), line: z.number() });
const savedSchema = z.object({
  base: z.string(),
  head: z.string(),
  status: z.string(),
  problems: z.array(z.string()),
  score: z.looseObject({ byMeaning: z.looseObject({}), byLocation: z.looseObject({}) }).nullable(),
  findings: z.array(
    place.extend({
      severity: z.enum(SEVERITIES),
      title: z.string(),
      why: z.string(),
      places: z.array(place),
      hasFix: z.boolean(),
    }),
  ),
  usage: z.looseObject({
    calls: z.array(z.looseObject({ inputTokens: z.number(), cachedInputTokens: z.number() })),
  }),
});

function pathOf(folder: string, { repo, number }: Case) {
  return join(folder, `${repo.replaceAll('/', '+')}+${number}.json`);
}

export function prepareToSave(folder: string, arms: Arm[]) {
  try {
    for (const { name } of arms) mkdirSync(join(folder, name), { recursive: true });
  } catch (error) {
    throw new UsageError(`Cannot save in ${folder}: ${messageOf(error)}.`, 'Check --save.');
  }
}

export function saveOutcome(folder: string, each: Case, outcome: Outcome) {
  const saved = { base: each.base, head: each.head, ...outcome };
  writeFileSync(pathOf(folder, each), `${JSON.stringify(saved, null, 2)}\n`);
}

export function loadOutcome(folder: string, each: Case): Outcome {
  const path = pathOf(folder, each);
  try {
    const { base, head, ...outcome } = savedSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
    if (base !== each.base || head !== each.head) throw new Error('it is of other commits');
    return outcome as unknown as Outcome;
  } catch (error) {
    const cause = error instanceof z.ZodError ? 'it is not a saved result' : messageOf(error);
    const remedy = `Run that arm on ${nameOf(each)} with --save, or choose cases with --only.`;
    throw new UsageError(`Cannot use ${path}: ${cause}.`, remedy);
  }
}
