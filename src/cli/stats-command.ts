import { plainLine } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { parsePrice, unpricedModels, type Price } from '../stats/prices.js';
import { reportedRunSchema } from '../stats/run-record.js';
import { summarise, type PersonaStats } from '../stats/summarise.js';
import { countOf, formatNumber } from '../support/words.js';
import { textOrJson, type AddCommand } from './flags.js';
import { toJson } from './output.js';
import { readSavedReport } from './saved-report.js';
import { readStats, statsPath } from './stats-store.js';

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
  const saved = await Promise.all(reports.map((path) => readSavedReport(path, reportedRunSchema)));
  const { runs, unreadable } =
    saved.length > 0 ? { runs: saved, unreadable: 0 } : await readStats();
  if (unreadable > 0) {
    process.stderr.write(
      `conclave: Passed over ${countOf(unreadable, 'unreadable line')} in ${statsPath()}.\n`,
    );
  }
  const prices = flags.price ?? [];
  const calls = runs.flatMap((run) => run.calls);
  for (const model of unpricedModels(calls, prices)) {
    process.stderr.write(`conclave: No price was given for ${plainLine(model)}.\n`);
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
