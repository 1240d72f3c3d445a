import type { ProbotOctokit } from 'probot';
import { z } from 'zod';

const appSchema = z.object({ slug: z.string() });

/** The name on the App's comments. An installation's token cannot ask REST for it. */
export async function readOwnLogin(octokit: ProbotOctokit): Promise<string> {
  const { data } = await octokit.rest.apps.getAuthenticated();
  return `${appSchema.parse(data).slug}[bot]`;
}
