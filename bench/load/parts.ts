import { POSTGRES_URL } from '../../test/support/app-process.js';
import { burst, chaos } from './burst.js';
import { memory } from './memory.js';
import { throughput } from './throughput.js';

interface Part {
  needsPostgres: boolean;
  run(scale: number): Promise<void>;
}

export const PARTS: Record<string, Part> = {
  burst: { needsPostgres: false, run: burst },
  chaos: { needsPostgres: true, run: chaos },
  throughput: { needsPostgres: true, run: throughput },
  'memory-embedded': { needsPostgres: false, run: (scale) => memory('embedded', scale) },
  'memory-postgres': { needsPostgres: true, run: (scale) => memory('PostgreSQL', scale) },
};

/** `scale` multiplies the number of pull requests. The targets are meant for 1. */
export async function runParts(names: string[], scale: number) {
  for (const name of names) {
    const part = PARTS[name]!;
    const startedAt = performance.now();
    if (part.needsPostgres && !POSTGRES_URL) {
      console.log(`Skipped ${name}: it needs PostgreSQL. Run it through .ci/with-postgres.`);
      continue;
    }
    await part.run(scale);
    console.log(`(${name} took ${Math.round((performance.now() - startedAt) / 1000)} s)\n`);
  }
}
