import { z } from 'zod';

const numbered = z.object({ number: z.int() });
const event = z.object({
  pull_request: numbered.optional(),
  issue: numbered.optional(),
  merge_group: z.object({ head_ref: z.string() }).optional(),
});

/**
 * The ref under which code scanning should file a report. The run's own ref will not do: for a
 * comment it is the default branch, and for a push a merge commit whose lines may differ.
 */
export function reviewedRef(payload: unknown): string {
  const { data } = event.safeParse(payload);
  const number = (data?.pull_request ?? data?.issue)?.number;
  return number === undefined ? (data?.merge_group?.head_ref ?? '') : `refs/pull/${number}/head`;
}
