import { z } from 'zod';
import { parseSeverity, SEVERITIES } from '../../findings/severity.js';
import { strictFormat } from '../../model/question.js';

const VERDICTS = ['confirmed', 'refuted', 'uncertain'] as const;

/** The reason comes first, so that the verdict is written after it. Fields may only be added. */
const wireSchema = z.object({
  reason: z.string(),
  verdict: z.enum(VERDICTS),
  severity: z.enum(SEVERITIES).nullable(),
  fix_is_sound: z.boolean(),
});

const lenientSchema = z.object({
  reason: z.string().catch(''),
  verdict: z.string().trim().toLowerCase().pipe(z.enum(VERDICTS)),
  severity: z.string().transform(parseSeverity).catch(null),
  fix_is_sound: z.boolean().catch(true),
});

export type VerdictReply = z.output<typeof wireSchema>;

export const VERDICT_FORMAT = strictFormat('verdict', wireSchema, lenientSchema);
