import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { compareMeaning, haveSameMeaning } from '../src/findings/same-meaning.js';
import { figure, type Section } from './section.js';

const clustersSchema = z.array(z.object({ pr: z.string(), defects: z.array(z.array(z.string())) }));

type Pair = ReturnType<typeof judgePairs>[number];

function judgePairs({ pr, defects }: z.output<typeof clustersSchema>[number]) {
  const texts = defects.flatMap((group, defect) => group.map((text) => ({ defect, text })));
  return texts.flatMap((first, index) =>
    texts.slice(index + 1).map((second) => ({
      isEven: /[02468]$/.test(pr),
      isSame: first.defect === second.defect,
      isJoined: haveSameMeaning(first.text, second.text),
      likeness: compareMeaning(first.text, second.text),
    })),
  );
}

const percent = (pairs: Pair[], counts: (pair: Pair) => boolean) =>
  (100 * pairs.filter(counts).length) / pairs.length;

function report(heading: string, pairs: Pair[], targets?: { least: number; most: number }) {
  const same = pairs.filter(({ isSame }) => isSame);
  const others = pairs.filter(({ isSame }) => !isSame);
  const joined = (some: Pair[]) => percent(some, ({ isJoined }) => isJoined);
  const judged = (some: Pair[], as: Pair['likeness']) =>
    percent(some, ({ likeness }) => likeness === as);
  console.log(`${heading}: ${same.length} same-defect pairs, ${others.length} others`);
  figure('  Same-defect pairs joined, %', joined(same), targets && { least: targets.least });
  figure('  Other pairs joined, %', joined(others), targets && { most: targets.most });
  figure('  Pairs that are doubtful, %', judged(pairs, 'doubtful'));
  figure('  Same-defect pairs kept apart beyond doubt, %', judged(same, 'different'));
  figure('  Other pairs joined beyond doubt, %', judged(others, 'same'));
}

/** The text measure on every pair of texts within one pull request. */
export const joining: Section = {
  needs: ['data'],
  async run({ data }) {
    const text = readFileSync(join(data, 'same-defect', 'clusters.json'), 'utf8');
    const pairs = clustersSchema.parse(JSON.parse(text)).flatMap(judgePairs);
    report(
      'Even-numbered pull requests (tuned on)',
      pairs.filter(({ isEven }) => isEven),
    );
    report(
      'Odd-numbered pull requests (only the threshold has seen them)',
      pairs.filter(({ isEven }) => !isEven),
    );
    report('All', pairs, { least: 85, most: 3 });
  },
};
