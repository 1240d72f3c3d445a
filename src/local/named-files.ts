import type { z } from 'zod';
import { UsageError } from '../support/errors.js';
import { readUserFile } from '../support/read-user-file.js';

const MAX_PLAN_BYTES = 2 ** 20;
const MAX_REPORT_BYTES = 64 * 2 ** 20;

export function readPlanFile(path: string): Promise<string> {
  return readUserFile(path, 'plan', MAX_PLAN_BYTES);
}

/** The part of a saved JSON report that a schema asks for. */
export async function readSavedReport<Part>(path: string, schema: z.ZodType<Part>): Promise<Part> {
  const text = await readUserFile(path, 'report', MAX_REPORT_BYTES);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const remedy = 'Save one with "conclave review --format json --output FILE".';
    throw new UsageError(`${path} is not a report of Conclave.`, remedy, { cause: error });
  }
}
