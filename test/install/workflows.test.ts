import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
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
const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const filesIn = (folder: string) =>
  readdirSync(join(PROJECT, folder)).map((name) => `${folder}/${name}`);
const messagesOf = (context: any) => context.errors.getErrors().map((error: any) => error.message);

async function mistakesIn(content: string) {
  const { context, value } = parser.parseWorkflow(
    { name: 'w.yml', content },
    new parser.NoOperationTraceWriter(),
  );
  if (value) await parser.convertWorkflowTemplate(context, value);
  return messagesOf(context);
}

const TEMPLATE = 'src/cli/templates/workflow.yml';
const inDocs = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))].flatMap(
  (path) =>
    [...read(path).matchAll(/```yaml\n(.*?)```/gs)]
      .filter(([, text]) => /^jobs:/m.test(text))
      .map(([, text]) => [path, text]),
);
const inFiles = [TEMPLATE, ...filesIn('.github/workflows')].map((path) => [path, read(path)]);

test.each([...inFiles, ...inDocs])(
  'GitHub’s parser accepts the workflow in %s',
  async (_, text) => {
    expect(await mistakesIn(text)).toEqual([]);
  },
);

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
