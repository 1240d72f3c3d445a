import { readFileSync } from 'node:fs';
import { figure, percentile } from '../section.js';
import {
  checkAllReviewed,
  inWorld,
  post,
  scaled,
  untilIdle,
  type App,
  type Backend,
  type World,
} from './world.js';

const MOST_MEGABYTES = { embedded: 500, PostgreSQL: 200 };

/** One process that both receives and reviews, sampled four times a second. */
export function memory(backend: Backend, scale: number) {
  const reviews = scaled(1000, scale, 8);
  return inWorld({ backend, pullRequests: reviews }, async (world) => {
    const app = await world.startApp();
    const cpuAtStart = cpuSecondsOf(app);
    const quarters: number[][] = [];
    for (const quarter of [0, 1, 2, 3]) {
      const samples: number[] = [];
      const batch = world.github.pullRequests.filter(({ number }) => number % 4 === quarter);
      for (const pullRequest of batch) await post(app, world.payloadOf(pullRequest));
      await untilIdle(app, (metric) => {
        samples.push(metric('process_resident_memory_bytes') / 2 ** 20);
        world.model.requests.length = 0;
      });
      quarters.push(samples);
    }
    checkAllReviewed(world);
    const medians = quarters.map((samples) => percentile(samples, 0.5));
    const name = `${reviews} reviews, ${backend}`;
    const peak = Math.max(highWaterMarkOf(app), ...quarters.flat());
    figure(`${name}, peak megabytes`, peak, { most: MOST_MEGABYTES[backend] });
    figure(`${name}, median megabytes in the last quarter`, medians[3]!);
    // In a short run the second quarter is still warming up.
    const flat = scale < 1 ? undefined : { most: 1.1 };
    figure('The last quarter against the second', medians[3]! / medians[1]!, flat);
    figure("CPU seconds a review, git's included", (cpuSecondsOf(app) - cpuAtStart) / reviews);
    countRequests(world, reviews);
  });
}

/** In megabytes, between samples too. Only Linux tells. */
function highWaterMarkOf({ child }: App) {
  if (process.platform !== 'linux') return 0;
  return (
    Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1]) / 1024
  );
}

/** Of the process and its children. Only Linux tells. */
function cpuSecondsOf({ child }: App) {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks) / 100, 0);
}

function countRequests({ github }: World, reviews: number) {
  const requests = github.requests.filter(({ name }) => !name.startsWith('apps.'));
  const rest = requests.filter(({ name }) => name !== 'graphql');
  figure('REST requests a review', rest.length / reviews);
  figure('Of those, creating', rest.filter(({ method }) => method === 'POST').length / reviews);
  figure('GraphQL requests a review', (requests.length - rest.length) / reviews);
}
