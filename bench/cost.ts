import { execFileSync } from 'node:child_process';
import { panel } from '../test/support/panel-script.js';
import { conclaveJson } from '../test/support/product.js';
import { CLEAN_ENVIRONMENT } from '../test/support/repository.js';
import { startScriptedModel, type ScriptedRequest } from '../test/support/scripted-model.js';
import { readCases, type Case } from './cases.js';
import { commonLength } from './eval/prompt-cache.js';
import { figure, mean, type Section } from './section.js';

export const DELAY_MS = 1000;
export const CACHED_PRICE = 0.1;

/** All that a provider bills as input, in the order in which it caches it. */
function inputOf({ body, text }: ScriptedRequest) {
  return JSON.stringify([body.tools ?? [], body.response_format ?? null]) + text;
}

export function billedTokens(requests: ScriptedRequest[]) {
  const characters = requests.map((request) => {
    const input = inputOf(request);
    const warm = requests.filter(({ answeringAt }) => answeringAt! <= request.receivedAt);
    const cached = Math.max(0, ...warm.map((other) => commonLength(input, inputOf(other))));
    return input.length - cached + cached * CACHED_PRICE;
  });
  return characters.reduce((sum, each) => sum + each, 0) / 4;
}

/** The longest chain of requests in which each was sent only after the one before was answered. */
function repliesInRow(requests: ScriptedRequest[]) {
  const depths: number[] = [];
  for (const { receivedAt } of requests) {
    const before = depths.filter((_, index) => requests[index].finishedAt! <= receivedAt);
    depths.push(1 + Math.max(0, ...before));
  }
  return Math.max(0, ...depths);
}

function blockOf(name: string, { text }: ScriptedRequest) {
  return new RegExp(`^<(${name}-\\w+)>\n(.*?)\n</\\1>$`, 'ms').exec(text)?.[2] ?? '';
}

/** The rows that the requests show under a file's headings. */
function rowsShown(requests: ScriptedRequest[], path: string) {
  return requests
    .flatMap((request) => [blockOf('diff', request), blockOf('context', request)])
    .flatMap((block) => block.split(/^## /m))
    .filter((part) => part.startsWith(`${path} (`))
    .flatMap((part) => part.split('\n'));
}

/** For each line of a comment that is not blank, whether its very text was shown. */
function linesShown(each: Case, comment: Case['comments'][number], requests: ScriptedRequest[]) {
  const isOld = comment.side === 'left';
  const rows = new Set(rowsShown(requests, comment.path).map((row) => row.trimEnd()));
  // Removed lines carry no number, and an unchanged one carries that of the new side.
  const unnumbered = new Set([...rows].map((row) => row.replace(/^(?:-|\d+ )/, '')));
  const file = execFileSync('git', ['show', `${isOld ? each.base : each.head}:${comment.path}`], {
    cwd: each.folder,
    env: CLEAN_ENVIRONMENT,
    encoding: 'utf8',
  });
  const numbers = new Set([...rows].map((row) => Number.parseInt(row)));
  const [from, to] = [comment.from_line, comment.to_line].sort((first, second) => first - second);
  const lines = file
    .split('\n')
    .map((text, index) => ({ text: text.trimEnd(), number: index + 1 }))
    .slice(from - 1, to);
  const written = lines.filter(({ text }) => text !== '');
  return (written.length > 0 ? written : lines).map(({ text, number }) =>
    isOld ? unnumbered.has(text) : numbers.has(number),
  );
}

async function requestsFor({ base, head, folder }: Case) {
  const model = await startScriptedModel(panel(), { delayMs: DELAY_MS });
  const options = { cwd: folder, environment: model.environment };
  const { report } = await conclaveJson(['review', `${base}..${head}`], options).finally(
    model.close,
  );
  if (report.status !== 'complete') throw new Error(`The review of ${head} is ${report.status}.`);
  return model.requests;
}

async function measure(each: Case) {
  const requests = await requestsFor(each);
  const tokensIn = (name: string) =>
    [...new Set(requests.map((request) => blockOf(name, request)))].join('').length / 4;
  const comments = each.comments
    .filter(({ label }) => label === 'valid')
    .map((comment) => ({ ...comment, shown: linesShown(each, comment, requests) }));
  return {
    calls: requests.length,
    billed: billedTokens(requests),
    sent: requests.map(inputOf).join('').length / 4,
    diff: tokensIn('diff'),
    context: tokensIn('context'),
    inRow: repliesInRow(requests),
    comments,
  };
}

/** What the panel is sent for each real pull request, by a model that finds nothing. */
export const cost: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    const results: Awaited<ReturnType<typeof measure>>[] = [];
    for (const each of readCases(inputs)) {
      const result = await measure(each);
      results.push(result);
      const { comments, ...counts } = result;
      const listed = Object.entries(counts).map(([name, count]) => `${name} ${Math.round(count)}`);
      console.log(`${each.repo} ${each.number}: ${listed.join(', ')}`);
      for (const { path, from_line, to_line, shown } of comments) {
        if (shown.includes(false))
          console.log(`  not wholly shown: ${path}:${from_line}-${to_line}`);
      }
    }
    const meanOf = (name: 'billed' | 'sent' | 'diff' | 'context') =>
      mean(results.map((result) => result[name]));
    const shown = results.flatMap(({ comments }) => comments.map((comment) => comment.shown));
    figure('Billed input tokens a pull request', meanOf('billed'), { most: 9500 });
    figure('The same with no cache', meanOf('sent'));
    figure('Tokens of diff', meanOf('diff'));
    figure('Tokens of context', meanOf('context'));
    figure('Valid comments', shown.length);
    figure(
      'Percent of them whose every line was shown',
      100 * mean(shown.map((lines) => Number(lines.length > 0 && !lines.includes(false)))),
      { least: 98 },
    );
    figure('Most model replies in a row', Math.max(...results.map(({ inRow }) => inRow)), {
      most: 3,
    });
  },
};
