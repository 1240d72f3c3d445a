import { z } from 'zod';
import { UsageError } from '../support/errors.js';

/** The open pull requests of a branch. */
export interface BranchJob {
  kind: 'branch';
  branch: string;
  /** Who owns the repository that it is in, where that may be a fork. */
  owner?: string;
  head: string;
}

export const USE_PULL_REQUEST_TRIGGER =
  'Start the workflow on "pull_request", or skip this step for such events with "if".';

const run = z
  .object({
    head_branch: z.string(),
    head_sha: z.string(),
    head_repository: z.object({ owner: z.object({ login: z.string() }) }).nullish(),
  })
  .transform(({ head_branch: branch, head_sha: head, head_repository: repository }) => ({
    branch,
    head,
    owner: repository?.owner.login,
  }));

const branchEvent = z.union([
  z
    .object({ ref: z.string().startsWith('refs/heads/'), after: z.string() })
    .transform(({ ref, after }) => ({ branch: ref.slice('refs/heads/'.length), head: after })),
  z.object({ workflow_run: run }).transform((event) => event.workflow_run),
  z.object({ check_suite: run }).transform((event) => event.check_suite),
  z
    .object({ check_run: z.object({ check_suite: run }) })
    .transform((event) => event.check_run.check_suite),
]);

/** For an event that names no pull request. Null for a branch's deletion, which leaves no commit. */
export function jobForBranchEvent(name: string, payload: unknown): BranchJob | null {
  const { data } = branchEvent.safeParse(payload);
  if (data === undefined) {
    throw new UsageError(
      `This ${name} event names no pull request, so nothing was reviewed.`,
      USE_PULL_REQUEST_TRIGGER,
    );
  }
  return /^0+$/.test(data.head) ? null : { kind: 'branch', ...data };
}
