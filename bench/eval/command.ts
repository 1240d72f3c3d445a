import { accessModels } from '../../src/model/access.js';
import type { Environment } from '../../src/support/environment.js';
import { ConclaveError, UsageError } from '../../src/support/errors.js';
import { withScratchFolder } from '../../src/support/scratch-folder.js';
import { evaluateCase, type Connect } from './evaluate-case.js';
import { findRevisions, loadCases, nameOf } from './load-cases.js';
import { parseOptions, type Options } from './options.js';
import { recordModels, replayModels } from './recording.js';
import { showResults, sumUp } from './results.js';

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
    output.print(
      options.format === 'json' ? JSON.stringify(results, null, 2) : showResults(results),
    );
    return results.overall.incomplete > 0 ? 1 : 0;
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
  // All cases are checked before the first one costs anything.
  const ready = [];
  for (const each of loadCases(options)) {
    ready.push({ each, revisions: await findRevisions(each, environment, scratch) });
  }
  const connect = await chooseModels(options, environment);
  const outcomes = [];
  for (const { each, revisions } of ready) {
    const outcome = await evaluateCase(each, revisions, connect);
    outcomes.push({ repo: each.repo, number: each.number, ...outcome });
    output.warn(`${outcomes.length}/${ready.length} ${nameOf(each)}: ${outcome.status}`);
  }
  return sumUp(outcomes, options.prices);
}

async function chooseModels(
  { record, replay }: Options,
  environment: Environment,
): Promise<Connect> {
  if (replay) {
    return (onGap) => ({ models: replayModels(replay, onGap), missing: null, secretValues: [] });
  }
  const access = await accessModels(environment, null);
  if (access.models === null) {
    throw new UsageError('There is no model to evaluate.', 'Set CONCLAVE_MODEL, or use --replay.');
  }
  const models = record ? recordModels(access.models, record) : access.models;
  return () => ({ ...access, models });
}
