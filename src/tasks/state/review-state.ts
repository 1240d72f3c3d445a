import { z } from 'zod';
import { findingSchema } from '../../findings/finding-schema.js';
import { SEVERITIES } from '../../findings/severity.js';
import type { EarlierFinding } from '../../review/history/history.js';
import { storedCompletionSchema } from './stored-completion.js';
import { storedOverviewSchema } from './stored-overview.js';

const severity = z.enum(SEVERITIES);
const texts = z.array(z.string());

const storedFinding: z.ZodType<EarlierFinding> = findingSchema.extend({
  quoteDigest: z.string(),
  isPreExisting: z.boolean(),
});

const closedFinding = findingSchema.extend({
  quoteDigest: z.string(),
  isWritten: z.boolean(),
  reason: z.string(),
});

const fixedSchema = z.object({
  id: z.string(),
  severity,
  title: z.string(),
  file: z.string(),
  reason: z.string(),
});

/** What the summary comment remembers of the last review. Version 1 of the `summary` marker. */
export const reviewStateSchema = z.object({
  head: z.string().regex(/^[0-9a-f]{40,64}$/),
  /** The merge base. */
  base: z.string().regex(/^[0-9a-f]{40,64}$/),
  baseRef: z.string(),
  passed: z.boolean(),
  /** A digest of the settings and personas. */
  policy: z.string(),
  mode: z.enum(['panel', 'rules-only']),
  /** The files that were read, or with `isInverse` those that were not: whichever list is shorter. */
  covered: z.object({ paths: texts, isInverse: z.boolean() }),
  findings: z.array(storedFinding),
  closed: z.array(closedFinding).optional(),
  dismissals: z.array(z.object({ id: z.string(), by: z.string(), reason: z.string() })),
  /** Fixed findings whose thread does not say so yet. */
  unmarked: texts,
  sinceLast: z
    .object({
      commit: z.string(),
      earlier: z.int(),
      fixed: z.array(fixedSchema),
      partlyFixed: z.int(),
      added: z.int(),
    })
    .nullable(),
  selected: z.array(z.object({ persona: z.string(), reason: z.string() })),
  problems: texts,
  residualRisks: texts,
  testingGaps: texts,
  /** The head at which a stack was first suggested. */
  stackSuggestedAt: z.string().optional(),
  completion: storedCompletionSchema.optional(),
  overview: storedOverviewSchema.optional(),
});

export type ReviewState = z.output<typeof reviewStateSchema>;
