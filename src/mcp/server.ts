import { realpath } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { z } from 'zod';
import { DEPTHS, FAIL_ON } from '../config/settings.js';
import { checkPlanFiles } from '../local/check-plan-files.js';
import { stackTarget } from '../local/stack-target.js';
import { keepStats } from '../local/stats-store.js';
import {
  readOptions,
  requireModelForPersonas,
  withRequest,
  type TargetFlags,
} from '../local/target.js';
import { requireRoot, type Workspace } from '../local/workspace.js';
import { previewTriage } from '../review/preview-triage.js';
import { reviewChange } from '../review/review-change.js';
import { UsageError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';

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
  depth: z.enum(DEPTHS).optional().describe('How much to spend.'),
};
const failOn = z.enum(FAIL_ON).optional().describe('The severity that fails the gate.');

type Input = TargetFlags & { paths?: string[] };

interface Tool {
  description: string;
  inputSchema: z.ZodType<Input>;
  /** The SDK turns whatever is thrown into a tool error with its message. */
  run: (input: Input, options: ReviewOptions, workspace: Workspace) => Promise<object>;
}

const TOOLS: Record<string, Tool> = {
  review: {
    description:
      'Review a change. Read status and mode first: a review may be incomplete, or by rules only.',
    inputSchema: z.strictObject({ ...target, ...personas, failOn }),
    async run(flags, options, workspace) {
      requireModelForPersonas(options);
      const report = await withRequest(flags, options, workspace, reviewChange);
      await keepStats(report, workspace);
      return report;
    },
  },
  triage: {
    description:
      'Show which reviewers a change needs, why, and the tokens that a review would take.',
    inputSchema: z.strictObject({ ...target, ...personas }),
    run: (...use) => withRequest(...use, previewTriage),
  },
  stack: {
    description: 'Propose a split of a change into stacked pull requests.',
    inputSchema: z.strictObject(target),
    run: async (...use) => ({ version: 1, ...(await stackTarget(...use)) }),
  },
  plans: {
    description: 'Check whether plans are ready to build. With no paths, all unfinished plans.',
    inputSchema: z.strictObject({
      paths: z.array(z.string()).optional().describe('Files or folders of the repository.'),
      failOn,
    }),
    async run({ paths = [] }, options, workspace) {
      const files = await confine(paths, workspace);
      return checkPlanFiles(files, options, workspace, { signal: options.signal });
    },
  },
};

/** Serves the repository around the workspace until standard input closes. */
export async function serveMcp(workspace: Workspace): Promise<void> {
  const server = new McpServer({ name: 'conclave', version: VERSION });
  // The SDK's transport does not notice the end of its input, so model calls would go on.
  const clientGone = new AbortController();
  for (const [name, { run, ...tool }] of Object.entries(TOOLS)) {
    const config = { ...tool, annotations: { readOnlyHint: true } };
    server.registerTool(name, config, async (input, call) => {
      const flags = { ...input, staged: input.staged === true ? true : undefined };
      const signal = AbortSignal.any([call.signal, clientGone.signal]);
      const options = { ...(await readOptions(flags, workspace)), signal };
      const result = await run(flags, options, workspace);
      return {
        content: [{ type: 'text', text: JSON.stringify(result) }],
        structuredContent: { ...result },
      };
    });
  }
  await server.connect(new StdioServerTransport());
  process.stdin.once('end', () => {
    clientGone.abort();
  });
}

/** An agent may have been misled by what it read, and a plan's text goes to the model provider. */
async function confine(paths: readonly string[], workspace: Workspace): Promise<string[]> {
  const root = await realpath(await requireRoot(workspace));
  const confined = paths.map(async (path) => {
    const real = await realpath(resolve(root, path)).catch(() => resolve(root, path));
    if (`${real}${sep}`.startsWith(root + sep)) return real;
    throw new UsageError(`${path} is outside the repository.`, 'Name a plan inside it.');
  });
  return Promise.all(confined);
}
