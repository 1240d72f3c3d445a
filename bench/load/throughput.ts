import { figure } from '../section.js';
import { checkAllReviewed, inWorld, post, scaled, untilIdle } from './world.js';

/** Few enough that the model is the limit on two cores, not the fakes that share them. */
const JOBS_AT_ONCE = 2;

function reviewsPerMinute(workers: number, rounds: number) {
  const slots = workers * JOBS_AT_ONCE;
  const options = { backend: 'PostgreSQL', pullRequests: slots * (rounds + 1) } as const;
  return inWorld({ ...options, delayMs: 2000 }, async (world) => {
    const worker = { CONCLAVE_ROLE: 'worker', CONCLAVE_WORKERS: String(JOBS_AT_ONCE) };
    const receiver = await world.startApp({ CONCLAVE_ROLE: 'receiver' });
    await Promise.all(Array.from({ length: workers }, () => world.startApp(worker)));
    const payloads = world.github.pullRequests.map((each) => world.payloadOf(each));
    async function review(batch: unknown[]) {
      const startedAt = performance.now();
      for (const payload of batch) await post(receiver, payload);
      await untilIdle(receiver);
      return (batch.length * 60_000) / (performance.now() - startedAt);
    }
    // A worker's first reviews load its grammars.
    await review(payloads.slice(0, slots));
    const rate = await review(payloads.slice(slots));
    checkAllReviewed(world);
    return rate;
  });
}

export async function throughput(scale: number) {
  const rounds = scaled(8, scale, 1);
  const one = await reviewsPerMinute(1, rounds);
  const two = await reviewsPerMinute(2, rounds);
  figure('One worker and a model that takes 2 s, reviews a minute', one);
  figure('Two workers, reviews a minute', two);
  figure('Two workers against one', two / one, { least: 1.8 });
}
