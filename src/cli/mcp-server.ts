import { realpath } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { FAIL_ON } from '../config/settings.js';
import { previewTriage } from '../review/preview-triage.js';
import { reviewChange } from '../review/review-change.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { VERSION } from '../support/version.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { watchInterrupts } from './interrupts.js';
import { checkPlans } from './plans-run.js';
import { requireRepository } from './repository-root.js';
import { proposeAndApply } from './stack-run.js';
import { keepStats } from './stats-store.js';
import { prepareTarget, readOptions, requireModelForPersonas, type TargetFlags } from './target.js';

const annotations = { readOnlyHint: true };
/** The SDK's transport does not notice the end of its input, so model calls would go on. */
const clientGone = new AbortController();

/** No tool takes an endpoint, a settings file or a path outside the repository. */
const target = {
  range: z
    .string()
    .min(1)
    .optional()
    .describe('BASE..HEAD. With no target: all work that the default branch lacks.'),
  staged: z.boolean().optional().describe('The staged changes.'),
  pr: z.string().optional().describe('A pull request, as OWNER/REPO#NUMBER.'),
};
const personas = {
  only: z.array(z.string().toLowerCase()).optional().describe('Run just these personas.'),
  skip: z.array(z.string().toLowerCase()).optional().describe('Leave these personas out.'),
};
const failOn = z.enum(FAIL_ON).optional().describe('The severity that fails the gate.');

/** Serves the repository around the current folder until standard input closes. */
export async function serveMcp(): Promise<void> {
  watchInterrupts();
  const server = new McpServer({ name: 'conclave', version: VERSION });
  server.registerTool(
    'review',
    {
      description:
        'Review a change. Read status and mode first: a review may be incomplete, or by rules only.',
      inputSchema: z.strictObject({ ...target, ...personas, failOn }),
      annotations,
    },
    (input, { signal }) => answer(input, signal, review),
  );
  server.registerTool(
    'triage',
    {
      description:
        'Show which reviewers a change needs, why, and the tokens that a review would take.',
      inputSchema: z.strictObject({ ...target, ...personas }),
      annotations,
    },
    (input, { signal }) =>
      answer(input, signal, async (...use) => previewTriage(await prepareTarget(...use))),
  );
  server.registerTool(
    'stack',
    {
      description: 'Propose a split of a change into stacked pull requests.',
      inputSchema: z.strictObject(target),
      annotations,
    },
    (input, { signal }) =>
      answer(input, signal, async (...use) => ({ version: 1, ...(await proposeAndApply(...use)) })),
  );
  server.registerTool(
    'plans',
    {
      description: 'Check whether plans are ready to build. With no paths, all unfinished plans.',
      inputSchema: z.strictObject({
        paths: z.array(z.string()).optional().describe('Files or folders of the repository.'),
        failOn,
      }),
      annotations,
    },
    ({ paths = [], ...input }, { signal }) =>
      answer(input, signal, async (_flags, options, scratch) =>
        checkPlans(await confine(paths, scratch), options, { signal: options.signal }),
      ),
  );
  await server.connect(new StdioServerTransport());
  process.stdin.once('end', () => {
    clientGone.abort();
  });
}

async function review(
  flags: TargetFlags,
  options: ReviewOptions,
  scratch: string,
): Promise<object> {
  requireModelForPersonas(options);
  const report = await reviewChange(await prepareTarget(flags, options, scratch));
  await keepStats(report);
  return report;
}

/** The SDK turns whatever is thrown into a tool error with its message. */
async function answer(
  input: TargetFlags,
  signal: AbortSignal,
  work: (flags: TargetFlags, options: ReviewOptions, scratch: string) => Promise<object>,
): Promise<CallToolResult> {
  const flags = { ...input, staged: input.staged === true ? true : undefined };
  const options = {
    ...(await readOptions(flags)),
    signal: AbortSignal.any([signal, clientGone.signal]),
  };
  const result = await withScratchFolder((scratch) => work(flags, options, scratch));
  return {
    content: [{ type: 'text', text: JSON.stringify(result) }],
    structuredContent: { ...result },
  };
}

/** An agent may have been misled by what it read, and a plan's text goes to the model provider. */
async function confine(paths: readonly string[], scratch: string): Promise<string[]> {
  const root = await realpath((await requireRepository(scratch)).git.directory);
  const confined = paths.map(async (path) => {
    const real = await realpath(resolve(root, path)).catch(() => resolve(root, path));
    if (`${real}${sep}`.startsWith(root + sep)) return real;
    throw new UsageError(`${path} is outside the repository.`, 'Name a plan inside it.');
  });
  return Promise.all(confined);
}
