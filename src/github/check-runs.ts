import { z } from 'zod';
import { shorten } from '../support/words.js';
import type { GitHubConnection } from './connection.js';
import type { Purpose } from './errors.js';
import type { GateState } from './gate.js';
import type { RepositoryName } from './pull-request.js';

const CHECK_NAME = 'Conclave';

const LONGEST_TITLE = 255;
const MOST_SUMMARY_BYTES = 65_535;

// Never `neutral` or `skipped`: both satisfy a required check.
const PROGRESS = {
  waiting: { status: 'queued' },
  running: { status: 'in_progress' },
  passed: { status: 'completed', conclusion: 'success' },
  failed: { status: 'completed', conclusion: 'failure' },
} as const;

const checkRun = z.object({
  id: z.int(),
  status: z.string(),
  external_id: z.string().nullish(),
  started_at: z.string().nullish(),
});
const checkRunList = z.object({ check_runs: z.array(checkRun) }).transform((all) => all.check_runs);

export type CheckRun = z.infer<typeof checkRun>;

/** The check runs that bear Conclave's name on one commit. */
export interface CheckRuns {
  /** The runs that GitHub shows, of one App or of all; not those that newer ones hide. */
  list(appId?: number): Promise<CheckRun[]>;
  /** Those too that newer ones hide. */
  listAll(): Promise<CheckRun[]>;
  create(state: GateState): Promise<CheckRun>;
  update(id: number, state: GateState): Promise<CheckRun>;
}

export function checkRunsOf(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
  sha: string,
  externalId: string,
): CheckRuns {
  const purpose: Purpose = {
    action: `set the check run of ${sha.slice(0, 7)} in ${owner}/${repo}`,
    permission: 'checks: write',
  };
  const identity = { owner, repo, name: CHECK_NAME, external_id: externalId };
  const list = (choice: { app_id?: number; filter?: 'all' }): Promise<CheckRun[]> =>
    connection.rest(purpose, checkRunList, (api) =>
      api.checks.listForRef({
        owner,
        repo,
        ref: sha,
        check_name: CHECK_NAME,
        per_page: 100,
        ...choice,
      }),
    );
  return {
    list: (appId) => list({ app_id: appId }),
    listAll: () => list({ filter: 'all' }),
    create: (state) =>
      connection.rest(purpose, checkRun, (api) =>
        api.checks.create({ ...identity, head_sha: sha, ...toFields(state) }),
      ),
    update: (id, state) =>
      connection.rest(purpose, checkRun, (api) =>
        api.checks.update({ ...identity, check_run_id: id, ...toFields(state) }),
      ),
  };
}

type Fields = (typeof PROGRESS)[GateState['state']] & {
  details_url: string | undefined;
  output: { title: string; summary: string };
};

function toFields({ state, title, summary, url }: GateState): Fields {
  return {
    ...PROGRESS[state],
    details_url: url,
    output: {
      title: shorten(title, LONGEST_TITLE),
      summary: cutToBytes(summary, MOST_SUMMARY_BYTES),
    },
  };
}

function cutToBytes(text: string, limit: number): string {
  if (Buffer.byteLength(text) <= limit) return text;
  const room = new Uint8Array(limit - Buffer.byteLength('…'));
  // `encodeInto` stops before a character that would not fit whole.
  return `${text.slice(0, new TextEncoder().encodeInto(text, room).read)}…`;
}
