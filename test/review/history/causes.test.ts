import { expect, it } from '@jest/globals';
import { startScenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';
import { around, DIVISION, filesWith, judging, reviewAgain, ROUNDING, spotting } from './shop.js';

const CURED = around('export const mean = (total, count) => (count ? total / count : 0);');

/** An editor that sees one cause in whatever it is shown. */
function oneCause({ text }: ScriptedRequest) {
  const findings = [...text.matchAll(/^## (\d+)/gm)].map(([, number]) => Number(number));
  return {
    json: { groups: [{ findings, title: 'Prices come out wrong', why: 'Mend the sums.' }] },
  };
}

const start = (change: Record<string, string>, statuses = {}) =>
  startScenario({
    change,
    opinions: {
      correctness: spotting(DIVISION, ROUNDING),
      edit: oneCause,
      resolution: judging(statuses),
    },
  });

it('adds a later symptom to the open finding of its cause, with no new thread', async () => {
  const scenario = await start(filesWith(DIVISION));
  const first = (await scenario.review()).report!.findings[0]!;
  scenario.push(filesWith(ROUNDING));
  const { report } = await reviewAgain(scenario);

  expect(report.findings).toMatchObject([
    {
      id: first.id,
      title: DIVISION.title,
      places: [{ file: ROUNDING.file, title: ROUNDING.title }],
    },
  ]);
  expect(scenario.pullRequest.threads).toHaveLength(1);
});

it('keeps a group open, in the words of the place that remains, until each is fixed', async () => {
  const scenario = await start(filesWith(DIVISION, ROUNDING), {
    'Prices come out wrong': 'resolved',
  });
  const first = (await scenario.review()).report!.findings[0]!;
  scenario.push({ [DIVISION.file]: CURED });
  const { report } = await reviewAgain(scenario);

  expect(report.findings).toMatchObject([
    { id: first.id, file: ROUNDING.file, title: ROUNDING.title, standing: 'partly-resolved' },
  ]);
  expect(report.sinceLast?.fixed).toEqual([]);
});
