import { z } from 'zod';

const call = z.object({
  role: z.string(),
  persona: z.string(),
  model: z.string(),
  inputTokens: z.number(),
  cachedInputTokens: z.number(),
  cacheWriteTokens: z.number().optional(),
  outputTokens: z.number(),
  milliseconds: z.number(),
  outcome: z.string(),
  complexity: z.string(),
  output: z.string(),
});

/** Version 1 of a line of the stats file. It holds no path, code or wording. */
export const runRecordSchema = z.object({
  version: z.literal(1),
  calls: z.array(call),
  /** A persona's name once for each of its findings that stayed, and that was taken out. */
  kept: z.array(z.string()),
  removed: z.array(z.string()),
});

export type RunRecord = z.output<typeof runRecordSchema>;

const findings = z
  .array(z.object({ source: z.string(), reviewers: z.array(z.string()), standing: z.string() }))
  .default([]);

/** The part of a report that a record is made from. */
export const reportedRunSchema = z
  .object({
    usage: z.object({ calls: z.array(call) }),
    findings,
    manualChecks: findings,
    preExisting: findings,
    removed: z.array(z.object({ stage: z.string(), reviewer: z.string() })).default([]),
  })
  .transform((report): RunRecord => {
    const own = [...report.findings, ...report.manualChecks, ...report.preExisting].filter(
      // A finding that a re-review carries along was paid for, and counted, earlier.
      ({ source, standing }) => source === 'panel' && standing === 'new',
    );
    // A duplicate lives on in the finding that it was joined with.
    const lost = report.removed.filter(({ stage }) => stage !== 'duplicate');
    return {
      version: 1,
      calls: report.usage.calls,
      kept: own.flatMap(({ reviewers }) => reviewers),
      removed: lost.flatMap(({ reviewer }) => reviewer.split(', ')),
    };
  });
