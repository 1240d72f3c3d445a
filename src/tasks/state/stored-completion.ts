import { z } from 'zod';
import { MARKS, type Completion } from '../../report/completion.js';

const texts = z.array(z.string());
const evidence = z.object({
  file: z.string(),
  line: z.int(),
  endLine: z.int(),
  side: z.enum(['new', 'old']),
  quote: z.string(),
});

export const storedCompletionSchema: z.ZodType<Completion> = z.object({
  sources: texts,
  rubricId: z.string(),
  scopeLimits: texts,
  criteria: z.array(
    z.object({
      text: z.string(),
      mark: z.enum(MARKS),
      reason: z.string(),
      evidence: evidence.nullable(),
    }),
  ),
  outOfScope: z.array(z.object({ file: z.string(), work: z.string() })),
  isJudged: z.boolean(),
  notes: texts,
  problem: z.string().nullable(),
});

/** Two calls can make the rest again, but a replay that forgot a failure would open the gate. */
export function failureOnly(completion: Completion | undefined): Completion | undefined {
  if (!completion?.problem) return undefined;
  return { ...completion, rubricId: '', scopeLimits: [], criteria: [], outOfScope: [], notes: [] };
}
