import * as core from '@actions/core';
import { z } from 'zod';
import { DEPTHS, depthSchema, FAIL_ON, failOnSchema } from '../config/settings.js';
import { accessModels, degradeToRules } from '../model/access.js';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { shorten } from '../support/words.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { maskHeaders } from './mask-headers.js';

const MODEL_INPUTS = {
  model: 'CONCLAVE_MODEL',
  'api-key': 'CONCLAVE_API_KEY',
  'base-url': 'CONCLAVE_BASE_URL',
  'model-fallback': 'CONCLAVE_MODEL_FALLBACK',
  'model-headers': 'CONCLAVE_MODEL_HEADERS',
  'model-options': 'CONCLAVE_MODEL_OPTIONS',
  reasoning: 'CONCLAVE_REASONING',
};
const NO_MODEL =
  'No model is named, so only the rules ran. Set the "model" input, or set it to "none" if rules are all you want.';
const NO_SECRETS =
  'In a workflow the key is the "api-key" input. Pull requests from forks and from Dependabot get no secrets.';

const dispatchEvent = z.object({
  inputs: z.object({ 'pull-request': z.union([z.string().trim(), z.number().transform(String)]) }),
});

export async function readInputs(): Promise<{ token: string; options: ReviewOptions }> {
  const token = input('github-token') ?? readVariable(process.env, 'GITHUB_TOKEN');
  if (token === undefined) {
    throw new UsageError('The "github-token" input is empty.', 'Leave it out to use the default.');
  }
  const environment = modelEnvironment();
  maskHeaders(readVariable(environment, 'CONCLAVE_MODEL_HEADERS'));
  const access = await accessModels(environment, NO_MODEL).catch(degradeToRules);
  const lacksKey = access.missing?.includes('CONCLAVE_API_KEY') ?? false;
  const missing = lacksKey ? `${access.missing ?? ''} ${NO_SECRETS}` : access.missing;
  const secretValues = [...access.secretValues, token];
  return {
    token,
    options: {
      access: { ...access, missing, secretValues },
      settingsFile: input('config'),
      failOn: readChoice('fail-on', failOnSchema, FAIL_ON),
      depth: readChoice('depth', depthSchema, DEPTHS),
    },
  };
}

/** The input of the step, or else the one of that name in the form that started the workflow. */
export function readPullRequestInput(payload: unknown): number | undefined {
  const text =
    input('pull-request') ?? dispatchEvent.safeParse(payload).data?.inputs['pull-request'];
  if (text === undefined || text === '') return undefined;
  const digits = /^#?([1-9]\d{0,8})$/.exec(text)?.[1];
  if (digits !== undefined) return Number(digits);
  throw new UsageError(
    `The "pull-request" input is "${shorten(text, 80)}".`,
    'Give the number of one pull request, such as 12, or leave it empty.',
  );
}

function input(name: string): string | undefined {
  const value = core.getInput(name);
  return value === '' ? undefined : value;
}

function modelEnvironment(): Environment {
  const fromInputs = Object.entries(MODEL_INPUTS).map(([name, variable]) => [
    variable,
    input(name) ?? process.env[variable],
  ]);
  return { ...process.env, ...(Object.fromEntries(fromInputs) as Environment) };
}

function readChoice<Word>(
  name: string,
  schema: z.ZodType<Word>,
  words: readonly string[],
): Word | undefined {
  const text = input(name);
  if (text === undefined) return undefined;
  const { data } = schema.safeParse(text);
  if (data !== undefined) return data;
  throw new UsageError(`The "${name}" input is "${text}".`, `Use one of: ${words.join(', ')}.`);
}
