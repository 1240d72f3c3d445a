import { readRuns } from '../local/stats-store.js';
import { plainLine } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { parsePrice, unpricedModels, type Price } from '../stats/prices.js';
import { summarise, type PersonaStats } from '../stats/summarise.js';
import { countOf, formatNumber } from '../support/words.js';
import { textOrJson, type AddCommand } from './flags.js';
import { toJson } from './output.js';
import { workspace } from './workspace.js';

const HEADINGS = [
  'Persona',
  'Work',
  'Calls',
  'Failed',
  'Fresh in',
  'Cached in',
  'Out',
  'Seconds',
  'Survived',
];

export const addStatsCommand: AddCommand = (program) => {
  program
    .command('stats')
    .argument('[REPORT...]', 'saved JSON reports, in place of the kept stats')
    .description('what each persona cost, and how many of its findings survived')
    .option(
      '--price <[model=]input,cached,output>',
      'of a million tokens; repeatable',
      (text, earlier?: Price[]) => [...(earlier ?? []), parsePrice(text)],
    )
    .addOption(textOrJson())
    .action(statsCommand);
};

async function statsCommand(
  reports: string[],
  flags: { price?: Price[]; format: 'text' | 'json' },
): Promise<void> {
  const runs = await readRuns(reports, workspace);
  const prices = flags.price ?? [];
  const calls = runs.flatMap((run) => run.calls);
  for (const model of unpricedModels(calls, prices)) {
    workspace.warn(`No price was given for ${plainLine(model)}.`);
  }
  const personas = summarise(runs, prices);
  const isJson = flags.format === 'json';
  process.stdout.write(
    isJson ? toJson({ version: 1, runs: runs.length, personas }) : render(personas, runs.length),
  );
}

function render(personas: readonly PersonaStats[], runs: number): string {
  if (personas.length === 0)
    return 'No model has been called yet. Run a review with CONCLAVE_MODEL set.\n';
  const hasMoney = personas.some(({ money }) => money !== null);
  const rows = personas.map((row) => [
    row.persona,
    row.complexity,
    ...[
      row.calls,
      row.failedCalls,
      row.freshInputTokens,
      row.cachedInputTokens,
      row.outputTokens,
      row.seconds,
    ].map(formatNumber),
    row.reported === 0 ? '-' : `${row.survived} of ${row.reported}`,
    ...(hasMoney ? [row.money?.toFixed(3) ?? '?'] : []),
  ]);
  return `${countOf(runs, 'run')}\n\n${renderTable([[...HEADINGS, ...(hasMoney ? ['Cost'] : [])], ...rows], 2)}`;
}
