import type { ProbotOctokit } from 'probot';
import { z } from 'zod';
import { countOf } from '../../support/words.js';
import { warnOf } from '../log.js';
import { repeat } from '../repeat.js';
import type { Services } from '../services.js';

const MARK = 'deliveries';
const EVERY_SECONDS = 300;
/** GitHub keeps deliveries for three days. */
const LONGEST_LOOK_MILLISECONDS = 3 * 24 * 3_600_000;
/** A delivery may be listed minutes late. */
const OVERLAP_MILLISECONDS = 10 * 60_000;

const attempts = z.array(
  z.object({
    id: z.union([z.number(), z.bigint()]),
    guid: z.string(),
    delivered_at: z.string(),
    redelivery: z.boolean(),
    status_code: z.number(),
  }),
);

type Attempt = z.infer<typeof attempts>[number];

/** GitHub never sends a failed delivery again unasked. Returns the function that ends the asking. */
export function keepRedelivering(octokit: ProbotOctokit, services: Services): () => void {
  const { records, log } = services;
  const stopping = new AbortController();
  const request = { signal: stopping.signal };
  let isStart = true;

  async function redeliver(): Promise<void> {
    const now = Date.now();
    const lastLook = (await records.readMark(MARK)) ?? 0;
    // Another receiver has just looked.
    if (!isStart && now - lastLook < EVERY_SECONDS * 1000) return;
    const since = Math.max(lastLook - OVERLAP_MILLISECONDS, now - LONGEST_LOOK_MILLISECONDS);
    const recent = await listAttempts(octokit, since, stopping.signal);
    // Only a start asks again for a redelivery that failed, or a bad one would go round for ever.
    const missed = missedAmong(recent).filter(({ redelivery }) => isStart || !redelivery);
    for (const { id, guid } of missed) {
      await octokit
        .request(`POST /app/hook/deliveries/${id}/attempts`, { request })
        .catch(skipGone);
      log.debug({ delivery: guid }, 'Redelivery requested');
    }
    // While webhooks do not get through, neither will these, so the next look must find them again.
    if (recent[0] === undefined || hasArrived(recent[0])) await records.writeMark(MARK, now);
    if (isStart || missed.length > 0) {
      log.info(`Asked again for ${countOf(missed.length, 'missed webhook')}`);
    }
    isStart = false;
  }

  const end = repeat(EVERY_SECONDS, redeliver, (error) => {
    if (!stopping.signal.aborted) warnOf(log, 'Could not ask for missed webhooks')(error);
  });
  return () => {
    stopping.abort();
    void end();
  };
}

/** Newest first. */
async function listAttempts(
  octokit: ProbotOctokit,
  since: number,
  signal: AbortSignal,
): Promise<Attempt[]> {
  const all: Attempt[] = [];
  const pages = octokit.paginate.iterator('GET /app/hook/deliveries', { per_page: 100 });
  for await (const { data } of pages) {
    signal.throwIfAborted();
    const recent = attempts.parse(data).filter((each) => Date.parse(each.delivered_at) >= since);
    all.push(...recent);
    if (recent.length < data.length) break;
  }
  return all;
}

function hasArrived({ status_code: status }: Attempt): boolean {
  return status >= 200 && status < 300;
}

/** The first attempt at each delivery that has never arrived, oldest first. */
function missedAmong(all: Attempt[]): Attempt[] {
  const arrived = new Set(all.filter(hasArrived).map(({ guid }) => guid));
  const failed = all.filter(({ guid }) => !arrived.has(guid));
  return [...new Map(failed.map((each) => [each.guid, each])).values()]
    .reverse()
    .sort((one, other) => Date.parse(one.delivered_at) - Date.parse(other.delivered_at));
}

/** One delivery that GitHub will not send again must not hold up the others. */
function skipGone(error: unknown): void {
  const { status = 0 } = error as { status?: number };
  if (![400, 404, 422].includes(status)) throw error;
}
