import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { panel } from '../test/support/panel-script.js';
import { BUILD } from '../test/support/product.js';
import { temporaryFolder } from '../test/support/repository.js';
import { startScriptedModel } from '../test/support/scripted-model.js';
import { figure, percentile, type Section } from './section.js';
import { syntheticChange } from './synthetic.js';
import { timeNode } from './usage.js';

/** The whole process of a complete review, with a model that answers at once. The median run. */
async function measure(files: number, lines: number, runs: number) {
  const repository = syntheticChange(files, lines);
  // The default budget would cut the large change short, and so flatter the time.
  const settings = join(temporaryFolder(), 'settings.yml');
  writeFileSync(settings, 'budget: { tokens: 1000000000 }');
  const model = await startScriptedModel(panel());
  const commandLine = ['review', 'main..change', '--format', 'json', '--config', settings];
  const taken = [];
  while (taken.length < runs) {
    const run = await timeNode([`${BUILD}/cli.js`, ...commandLine], {
      cwd: repository.path,
      environment: model.environment,
    });
    if (run.code !== 0) throw new Error(`The review did not pass: ${run.stderr}`);
    const hasCallers = model.requests.some(({ text }) => /^## .*report\d+\.ts \(uses /m.test(text));
    if (!hasCallers) throw new Error('The review was given no context.');
    taken.push(run);
    model.requests.length = 0;
  }
  await model.close();
  return {
    seconds: percentile(
      taken.map((run) => run.seconds),
      0.5,
    ),
    processorSeconds: percentile(
      taken.map((run) => run.processorSeconds),
      0.5,
    ),
    megabytes: Math.max(...taken.map((run) => run.megabytes)),
  };
}

export const speed: Section = {
  needs: [],
  async run() {
    const usual = await measure(10, 500, 7);
    figure('500 lines in 10 files, seconds', usual.seconds, { most: 0.5 });
    figure('The same, processor seconds', usual.processorSeconds);
    const tenth = await measure(300, 10_000, 3);
    const whole = await measure(3000, 100_000, 3);
    figure('100,000 lines in 3,000 files, seconds', whole.seconds, { most: 6 });
    figure('The same, processor seconds', whole.processorSeconds);
    figure('The same, peak megabytes', whole.megabytes, { most: 500 });
    figure('Time for ten times the input', whole.seconds / tenth.seconds, { most: 12 });
  },
};
