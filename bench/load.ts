import { PARTS, runParts } from './load/parts.js';
import type { Section } from './section.js';

export const load: Section = {
  needs: [],
  run: () => runParts(Object.keys(PARTS), 1),
};
