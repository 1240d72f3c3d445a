import { z } from 'zod';
import type { Overview } from '../../report/overview.js';

const remarks = z.array(z.object({ file: z.string(), why: z.string() }));

export const storedOverviewSchema: z.ZodType<Overview> = z.object({
  source: z.enum(['model', 'code']),
  digest: z.string(),
  purpose: z.string(),
  risks: remarks,
  readingOrder: remarks,
  otherFiles: z.int(),
  note: z.string().nullable(),
});

/** What code can tell is free to work out again, and must not keep a model from being asked. */
export function worthStoring(overview: Overview | undefined): Overview | undefined {
  return overview?.source === 'model' ? overview : undefined;
}
