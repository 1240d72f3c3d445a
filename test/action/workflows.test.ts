import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { actionManifest } from '../../scripts/action-manifest.js';
import { withExampleModels } from '../../scripts/example-models.js';
import { allWorkflows, read, TEMPLATE } from '../../scripts/workflows.js';
import { EXAMPLE_MODELS } from '../../src/model/examples.js';
import { PROJECT } from '../support/product.js';
import { temporaryFolder } from '../support/repository.js';

/** The parser imports JSON in a way that only a bundler accepts. */
function loadParser() {
  const outfile = join(temporaryFolder(), 'parser.cjs');
  const contents = `export * from '@actions/workflow-parser';
    export { parseAction } from '@actions/workflow-parser/actions/action-parser';`;
  buildSync({ stdin: { contents, resolveDir: PROJECT }, bundle: true, platform: 'node', outfile });
  return createRequire(import.meta.url)(outfile);
}

const parser = loadParser();
const messagesOf = (context: any) => context.errors.getErrors().map((error: any) => error.message);

async function mistakesIn(content: string) {
  const { context, value } = parser.parseWorkflow(
    { name: 'w.yml', content },
    new parser.NoOperationTraceWriter(),
  );
  if (value) await parser.convertWorkflowTemplate(context, value);
  return messagesOf(context);
}

test.each(allWorkflows())('GitHub’s parser accepts the workflow in $path', async ({ text }) => {
  expect(await mistakesIn(text)).toEqual([]);
});

test('and it would notice a mistake', async () => {
  expect(await mistakesIn(read(TEMPLATE).replace('runs-on', 'run-on'))).not.toEqual([]);
});

test('it accepts action.yml', () => {
  const file = { name: 'action.yml', content: read('action.yml') };
  const { context, value } = parser.parseAction(file, new parser.NoOperationTraceWriter());
  expect(messagesOf(context)).toEqual([]);
  expect(value).toBeDefined();
});

test('the workflow to paste is the one that `conclave init` writes', () => {
  expect(read('docs/action.md')).toContain(read(TEMPLATE));
});

test.each([
  ['model: anthropic:claude-2.1\n', `model: ${EXAMPLE_MODELS.anthropic}\n`],
  ['Use openai:gpt-4,google:gemini-1.5.', `Use ${EXAMPLE_MODELS.openai},${EXAMPLE_MODELS.google}.`],
  ['`bedrock:anthropic.claude-v2:1`', `\`${EXAMPLE_MODELS.bedrock}\``],
  ['openai-compatible:llama2:7b', EXAMPLE_MODELS['openai-compatible']],
  ['openai:MODEL or azure:review-2', 'openai:MODEL or azure:review-2'],
])('the docs get a current model in %j', (text, current) => {
  expect(withExampleModels(text)).toBe(current);
});

test('a job that builds the Action installs every package that it imports, and not the App’s', () => {
  const { metafile } = buildSync({
    absWorkingDir: PROJECT,
    entryPoints: ['src/action/main.ts'],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const imported = Object.values(metafile.outputs)
    .flatMap(({ imports }) => imports)
    .filter(({ path }) => !path.startsWith('node:'))
    .map(({ path }) => /^(?:@[^/]+\/)?[^/]+/.exec(path)![0]);
  const installed = Object.keys(actionManifest(JSON.parse(read('package.json'))).dependencies);
  expect(imported).toContain('zod');
  expect(imported.filter((name) => !installed.includes(name))).toEqual([]);
  expect(installed).not.toContain('probot');
});
