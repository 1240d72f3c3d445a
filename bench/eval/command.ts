import { join } from 'node:path';
import { accessModels } from '../../src/model/access.js';
import { groupBy } from '../../src/support/collections.js';
import type { Environment } from '../../src/support/environment.js';
import { ConclaveError, UsageError } from '../../src/support/errors.js';
import { withScratchFolder } from '../../src/support/scratch-folder.js';
import { compareArms } from './compare.js';
import { evaluateCase } from './evaluate-case.js';
import { judgeCase, type Judgement } from './judge.js';
import { findRevisions, loadCases, nameOf } from './load-cases.js';
import { parseOptions, type Options } from './options.js';
import { recordModels, replayModels } from './recording.js';
import { showResults, sumUp } from './results.js';
import { loadOutcome, prepareToSave, saveOutcome } from './saved.js';
import { showComparison } from './show-comparison.js';
import type { Connect } from './trial.js';

interface Output {
  print(text: string): void;
  warn(text: string): void;
}

/** Returns 0 when every review is complete, 1 when one is not, and 2 when it could not start. */
export async function runEvaluation(
  commandLine: string[],
  environment: Environment,
  output: Output,
) {
  try {
    const options = parseOptions(commandLine);
    const results = await withScratchFolder((scratch) =>
      evaluate(options, environment, scratch, output),
    );
    output.print(options.format === 'json' ? showJson(results) : showText(results));
    const isWhole =
      results.arms.every(({ overall }) => overall.incomplete === 0) &&
      (results.comparison?.leftOut ?? []).length === 0;
    return isWhole ? 0 : 1;
  } catch (error) {
    if (!(error instanceof ConclaveError)) throw error;
    output.warn(error.message);
    return 2;
  }
}

async function evaluate(
  options: Options,
  environment: Environment,
  scratch: string,
  output: Output,
) {
  // All cases and saved results are checked before the first one costs anything.
  const ready = [];
  for (const each of loadCases(options)) {
    const saved = options.saved.map(({ name, folder }) => ({ name, ...loadOutcome(folder, each) }));
    ready.push({ each, saved, revisions: await findRevisions(each, environment, scratch) });
  }
  const { arms, save, judge, wait: waits, prices } = options;
  if (save) prepareToSave(save, arms);
  const connect = await chooseModels(options, environment);
  const outcomes = [];
  const judgements: Judgement[] = [];
  for (const [index, { each, saved, revisions }] of ready.entries()) {
    const trial = { each, revisions, connect, waits };
    const own = [];
    for (const arm of arms) {
      const outcome = await evaluateCase(trial, arm);
      if (save) saveOutcome(join(save, arm.name), each, outcome);
      own.push({ name: arm.name, ...outcome });
      output.warn(`${index + 1}/${ready.length} ${nameOf(each)} (${arm.name}): ${outcome.status}`);
    }
    own.push(...saved);
    outcomes.push(...own.map((outcome) => ({ repo: each.repo, number: each.number, ...outcome })));
    if (judge) judgements.push(await judgeCase(trial, own));
  }
  const byArm = groupBy(outcomes, ({ name }) => name);
  return {
    arms: [...byArm].map(([name, own]) => ({ name, ...sumUp(own, prices) })),
    comparison: judge ? compareArms(judgements) : undefined,
  };
}

type Evaluation = Awaited<ReturnType<typeof evaluate>>;

/** The first arm also stands at the top, for programs that know of only one. */
function showJson({ arms, comparison }: Evaluation) {
  const { cases, overall } = arms[0]!;
  return JSON.stringify({ cases, overall, arms, comparison }, null, 2);
}

function showText({ arms, comparison }: Evaluation) {
  const tables = arms.map((arm) => (arms.length > 1 ? `${arm.name}\n` : '') + showResults(arm));
  return [...tables, ...(comparison ? [showComparison(comparison)] : [])].join('\n\n');
}

async function chooseModels(
  { record, replay, wait, arms, judge }: Options,
  environment: Environment,
): Promise<Connect> {
  if (replay) {
    return (onGap) => ({
      models: replayModels(replay, onGap, wait),
      missing: null,
      secretValues: [],
    });
  }
  const access = await accessModels(environment, null);
  if (access.models === null) {
    if (arms.length === 0 && !judge) return () => access;
    throw new UsageError('There is no model to evaluate.', 'Set CONCLAVE_MODEL, or use --replay.');
  }
  const models = record ? recordModels(access.models, record) : access.models;
  return () => ({ ...access, models });
}
