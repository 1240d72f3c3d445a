import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { z } from 'zod';
import { depthSchema, failOnSchema } from '../config/settings.js';
import { readOptions, withRequest } from '../local/target.js';
import type { ReviewRequest } from '../review/request.js';
import { UsageError } from '../support/errors.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import type { Options } from './options.js';

const text = z.string().min(1).optional();
const names = z.array(z.string().toLowerCase()).optional();

const optionsSchema = z.strictObject({
  directory: text,
  range: text,
  staged: z
    .boolean()
    .optional()
    .transform((isStaged) => (isStaged ? true : undefined)),
  diff: text,
  only: names,
  skip: names,
  failOn: failOnSchema.optional(),
  depth: depthSchema.optional(),
  config: text,
  environment: z.custom<Options['environment']>((value) => typeof value === 'object').optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

/** Reads the change that the options name, and lends its request to some work. */
export async function withOptions<Result>(
  given: Options,
  work: (request: ReviewRequest) => Promise<Result>,
  check?: (options: ReviewOptions) => void,
): Promise<Result> {
  const parsed = optionsSchema.safeParse(given);
  if (!parsed.success)
    throw new UsageError('The options are wrong.', z.prettifyError(parsed.error));
  const { directory = '.', environment = process.env, signal, diff, config, ...rest } = parsed.data;
  if (!(await stat(directory).catch(() => null))?.isDirectory()) {
    throw new UsageError(`${directory} is not a folder.`, 'Name a folder of the repository.');
  }
  const flags = { ...rest, diff: diff && resolve(diff), config: config && resolve(config) };
  const silence = (): void => undefined;
  const workspace = { directory: resolve(directory), environment, warn: silence, note: silence };
  const options = { ...(await readOptions(flags, workspace)), signal };
  check?.(options);
  return withRequest(flags, options, workspace, work);
}
