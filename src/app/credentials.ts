import type { ProbotOctokit } from 'probot';
import { z } from 'zod';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';

const VARIABLES = ['APP_ID', 'PRIVATE_KEY', 'PRIVATE_KEY_PATH'];

const appSchema = z.object({ slug: z.string() });

/**
 * Probot takes credentials that it cannot read for none at all, and offers to register an App.
 * Gives the mistake behind that, or null for a true first run.
 */
export function mistakeInCredentials(environment: Environment): UsageError | null {
  if (VARIABLES.every((name) => readVariable(environment, name) === undefined)) return null;
  if (Number(environment.APP_ID)) return unusableKey();
  return new UsageError(
    'APP_ID is missing or not a number.',
    "Set it to the App ID in the App's settings, which is not the Client ID.",
  );
}

/** Signing asks GitHub nothing. With a damaged key the App would look ready, and fail every job. */
export async function checkKey(octokit: ProbotOctokit): Promise<void> {
  await octokit.auth({ type: 'app' }).catch(() => {
    throw unusableKey();
  });
}

function unusableKey(): UsageError {
  return new UsageError(
    "The App's private key is missing or cannot be read.",
    'Set PRIVATE_KEY to the whole text of its .pem file, or PRIVATE_KEY_PATH to that file.',
  );
}

/** The name on the App's comments. An installation's token cannot ask REST for it. */
export async function readOwnLogin(octokit: ProbotOctokit): Promise<string> {
  const { data } = await octokit.rest.apps.getAuthenticated();
  return `${appSchema.parse(data).slug}[bot]`;
}
