import { z } from 'zod';
import { ROUTES, type Finding } from './finding.js';
import type { KnownFinding } from './identity.js';
import { SEVERITIES } from './severity.js';

const texts = z.array(z.string());

const edits = z.array(
  z.object({
    file: z.string(),
    line: z.int(),
    endLine: z.int(),
    quote: z.string(),
    fix: z.string(),
  }),
);

const placeSchema = z.object({
  file: z.string(),
  line: z.int(),
  endLine: z.int(),
  side: z.enum(['new', 'old']).exactOptional(),
  quote: z.string().exactOptional(),
  title: z.string().exactOptional(),
  why: z.string().exactOptional(),
  fix: z.string().nullable().exactOptional(),
  edits: edits.optional(),
  route: z.enum(ROUTES).exactOptional(),
});

/** A finding that comes back from a marker or a saved report. A new field needs a default. */
export const findingSchema = z.object({
  id: z.string(),
  file: z.string(),
  line: z.int(),
  endLine: z.int(),
  side: z.enum(['new', 'old']),
  severity: z.enum(SEVERITIES),
  confidence: z.number(),
  title: z.string(),
  why: z.string(),
  quote: z.string(),
  fingerprint: z.string().optional(),
  fix: z.string().nullable(),
  edits: edits.optional(),
  route: z.enum(ROUTES),
  source: z.enum(['rule', 'panel']),
  reviewers: texts,
  evidence: z.array(z.object({ reviewer: z.string(), why: z.string() })),
  notes: texts,
  places: z.array(placeSchema).optional(),
  references: z.array(
    z.object({ kind: z.enum(['request', 'repeat']), label: z.string(), url: z.string() }),
  ),
  verification: z.enum(['confirmed', 'uncertain', 'unverified', 'unchecked']),
  standing: z.enum(['new', 'open', 'partly-resolved', 'unjudged']),
  blocking: z.boolean(),
}) satisfies z.ZodType<Finding>;

/** As much of a finding as it takes to recognise it again. */
export const knownFindingSchema: z.ZodType<KnownFinding> = findingSchema
  .pick({ id: true, file: true, line: true, endLine: true, side: true, title: true, why: true })
  .extend({ quoteDigest: z.string(), fingerprint: z.string().optional() });
