import { z } from 'zod';
import { parseJson } from '../../support/parse-json.js';
import type { Records } from '../store/records.js';

const VERSION = 1;

/** What one job keeps for its next attempt. They are deleted with the job. */
export interface Checkpoints {
  /** Undefined too for one that another version wrote. */
  read<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined>;
  write(name: string, value: unknown): Promise<void>;
}

/** A checkpoint that is lost costs only money, so a failure here is no more than a warning. */
export function checkpointsOf(
  job: string,
  records: Pick<Records, 'readCheckpoint' | 'writeCheckpoint'>,
  warn: (error: unknown) => void,
): Checkpoints {
  return {
    async read(name, value) {
      const text = await records.readCheckpoint(job, name).catch(warn);
      if (!text) return undefined;
      return z.object({ version: z.literal(VERSION), value }).safeParse(parseJson(text)).data
        ?.value;
    },
    write: (name, value) =>
      records.writeCheckpoint(job, name, JSON.stringify({ version: VERSION, value })).catch(warn),
  };
}
