import { runParts } from './load/parts.js';
import type { Section } from './section.js';

export const load: Section = {
  needs: [],
  async run() {
    await runParts(['burst', 'chaos', 'throughput'], 1);
    // At full size each of these takes longer than the others together. `load/run.ts` runs them so.
    await runParts(['memory-embedded', 'memory-postgres'], 0.1);
  },
};
