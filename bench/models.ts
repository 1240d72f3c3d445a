import { join } from 'node:path';
import pLimit from 'p-limit';
import { settingsSchema } from '../src/config/settings.js';
import type { Report } from '../src/report/report.js';
import { sumOf, unique } from '../src/support/collections.js';
import { startCurrentModel, type Exchange } from '../test/support/current-model/server.js';
import { SERVICES, type ServiceName } from '../test/support/current-model/services.js';
import { changedRows, falselyReviewed } from '../test/support/current-model/unread-lines.js';
import { conclaveJson } from '../test/support/product.js';
import { readCases, readCasesFile, type Case } from './cases.js';
import { CACHED_PRICE } from './cost.js';
import { figure, mean, type Inputs, type Section } from './section.js';

const TOKENS_PER_SECOND = 80;
const { budget } = settingsSchema({ personas: [], rules: [] }).parse({});

const nameOf = ({ repo, number }: Case) => `${repo}#${number}`;

/**
 * How long the replies would take at a real model's speed. Each waits for the step before its own,
 * for the last turn of its conversation, and for a free place among the calls in flight.
 */
function secondsAtRealSpeed(exchanges: Exchange[]) {
  const places: number[] = Array(budget.concurrency).fill(0);
  const done: (Exchange & { end: number })[] = [];
  for (const exchange of exchanges.filter(({ usage }) => usage)) {
    const awaited = done.filter(
      ({ step, opening }) => step !== exchange.step || opening === exchange.opening,
    );
    const place = places.indexOf(Math.min(...places));
    const start = Math.max(places[place], ...awaited.map(({ end }) => end));
    places[place] = start + exchange.usage!.output / TOKENS_PER_SECOND;
    done.push({ ...exchange, end: places[place] });
  }
  return Math.max(...places);
}

async function review(service: ServiceName, { folder, base, head }: Case) {
  const { environment, exchanges, close } = await startCurrentModel(service);
  const run = conclaveJson(['review', `${base}..${head}`], { cwd: folder, environment });
  return { report: (await run.finally(close)).report as Report, exchanges };
}

async function measure(service: ServiceName, each: Case) {
  const { report, exchanges } = await review(service, each);
  const changed = changedRows(each.folder, each.base, each.head);
  const falsely = falselyReviewed(report.files, changed, exchanges);
  const usages = exchanges.flatMap(({ usage }) => usage ?? []);
  const input = sumOf(usages, (usage) => usage.input);
  const cached = sumOf(usages, (usage) => usage.cacheRead);
  const output = sumOf(usages, (usage) => usage.output);
  const counted = (outcome: Exchange['outcome']) =>
    exchanges.filter((exchange) => exchange.outcome === outcome).length;
  const counts = {
    files: report.files.filter(({ coverage }) => coverage !== 'ignored').length,
    unread: report.files.filter(({ coverage }) => coverage === 'unreviewed').length,
    falselyReviewed: falsely.length,
    failedQuestions: report.usage.calls.filter(({ outcome }) => !/answered|repaired/.test(outcome))
      .length,
    requests: exchanges.length,
    lookUps: counted('looked-up'),
    rateLimited: counted('rate-limited'),
    rejected: counted('rejected'),
    cutOff: counted('cut-off'),
    cutPrompts: exchanges.filter(({ wasPromptCut }) => wasPromptCut).length,
    input,
    cached,
    output,
    budgetPercent: (100 * (input - cached + cached * CACHED_PRICE + output)) / budget.tokens,
    seconds: secondsAtRealSpeed(exchanges),
  };
  const complaints = exchanges.flatMap(({ outcome, complaint }) =>
    outcome === 'rejected' ? `rejected: ${complaint!.replace(/\d+/g, 'N')}` : [],
  );
  const faults = falsely.map(
    ({ path, persona, missing }) =>
      `${persona} never saw ${missing.length} lines of ${path}, such as ${missing[0]}`,
  );
  const details = unique([
    ...complaints,
    ...report.usage.calls.map((call) => `${call.role}: ${call.outcome}`),
  ]);
  return { status: report.status, counts, notes: [...report.problems, ...faults], details };
}

type Result = Awaited<ReturnType<typeof measure>>;

function summarize(service: ServiceName, results: Result[]) {
  const all = (name: keyof Result['counts']) => results.map(({ counts }) => counts[name]);
  const total = (name: keyof Result['counts']) => sumOf(all(name), (count) => count);
  const unlessSmall = <Target>(target: Target) =>
    'isLocal' in SERVICES[service] ? undefined : target;
  const complete = results.filter(({ status }) => status === 'complete').length;
  figure(`Complete reviews of ${results.length}`, complete, unlessSmall({ least: results.length }));
  figure(`Unread files of ${total('files')}`, total('unread'), unlessSmall({ most: 0 }));
  figure('Files falsely called reviewed', total('falselyReviewed'), { most: 0 });
  figure('Questions that failed', total('failedQuestions'), unlessSmall({ most: 0 }));
  figure('Requests a review', mean(all('requests')));
  figure('Input tokens a review', mean(all('input')));
  figure('Percent of them read from the cache', (100 * total('cached')) / total('input'));
  figure('Output tokens a review', mean(all('output')));
  figure('Largest percent of the budget', Math.max(...all('budgetPercent')));
  figure(`Most seconds at ${TOKENS_PER_SECOND} tokens a second`, Math.max(...all('seconds')), {
    most: budget.total_seconds,
  });
}

/** The items whose names hold one of the words in a variable, or all if it is not set. */
function chosen<Item>(variable: string, items: Item[], name: (item: Item) => string) {
  const words = process.env[variable]?.split(',') ?? [''];
  const matches = items.filter((item) => words.some((word) => name(item).includes(word)));
  if (matches.length > 0) return matches;
  throw new Error(`${variable} matches none of: ${items.map(name).join(', ')}.`);
}

function allCases(inputs: Inputs) {
  const large = join(inputs.data, 'escaped-bugs', 'large.json');
  return [...readCasesFile(large, inputs.repositories), ...readCases(inputs)];
}

/** The README's command with default settings, on real pull requests and each kind of server. */
export const models: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    const cases = chosen('MODELS_CASES', allCases(inputs), nameOf);
    const limit = pLimit(Number(process.env.MODELS_AT_ONCE ?? 8));
    for (const service of chosen(
      'MODELS_SERVERS',
      Object.keys(SERVICES) as ServiceName[],
      String,
    )) {
      console.log(`\n### ${service}\n`);
      const results = await limit.map(cases, async (each) => {
        const result = await measure(service, each);
        const counts = Object.entries(result.counts).map(
          ([name, count]) => `${name} ${Math.round(count)}`,
        );
        const notes = [...result.notes, ...(inputs.verbose ? result.details : [])];
        console.log(
          [`${nameOf(each)}: ${result.status}, ${counts.join(', ')}`, ...notes].join('\n  '),
        );
        return result;
      });
      summarize(service, results);
    }
  },
};
