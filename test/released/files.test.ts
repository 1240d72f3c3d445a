// What the release wrote to disk, and what people wrote for it, under today's command line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { parse } from 'yaml';
import { settingsSchema } from '../../src/config/settings.js';
import { panel, personaOf } from '../support/panel-script.js';
import { conclave, conclaveJson } from '../support/product.js';
import { TestRepository } from '../support/repository.js';
import { startScriptedModel, type ScriptedModel } from '../support/scripted-model.js';
import { stored, storedText } from './fixtures.js';
import { createProject, FINDINGS, PLAN } from './project.js';

const SAVED_REPORT = fileURLToPath(new URL('version-1/report.json', import.meta.url));
const PERSONAS = stored('personas');

let model: ScriptedModel;
beforeAll(async () => {
  const again = { ...FINDINGS.fixed, quote: 'export const last = (hits) => hits.at(-1);' };
  model = await startScriptedModel(panel({ correctness: [again, FINDINGS.uncertain] }));
});
afterAll(() => model.close());

it('todos are listed, and none is made again from a saved report or its plan', async () => {
  const { files, listed } = stored('todos');
  const repository = createProject();
  repository.commit(files);
  const place = { cwd: repository.path };
  expect((await conclaveJson(['todos', 'list', '--all'], place)).report).toMatchObject(listed);
  for (const source of [`--from=${SAVED_REPORT}`, `--plan=${PLAN}`]) {
    expect(await conclave(['todos', 'create', source], place)).toMatchObject({ code: 0 });
  }
  expect(repository.git('status', '--porcelain')).toBe('');
});

it('stats add up as they did', async () => {
  const state = new TestRepository();
  state.write({ 'conclave/stats.jsonl': storedText('stats.jsonl') });
  const environment = { XDG_STATE_HOME: state.path };
  const { report, stderr } = await conclaveJson(['stats', '--price=3,0.3,15'], { environment });
  expect(report).toMatchObject(stored('stats-summed'));
  expect(stderr).toBe('');
});

it('every setting keeps its value', () => {
  const written = parse(storedText('settings.yml'));
  const names = { personas: ['accessibility', 'testing'], rules: ['leftover-debugger'] };
  expect(settingsSchema(names).parse(written)).toMatchObject(written);
});

it('settings, custom personas and notes shape a review', async () => {
  const repository = createProject().switchTo('main');
  const settings = { '.github/conclave.yml': storedText('settings.yml') };
  repository.commit({ ...settings, ...PERSONAS.files, ...stored('notes') });
  repository.switchTo('feature').git('merge', '--quiet', '--no-edit', 'main');
  const place = { cwd: repository.path, environment: model.environment };
  const { report, code } = await conclaveJson(['review', 'main..feature'], place);
  const asked = (name: string) => model.requests.find((each) => personaOf(each) === name)?.text;

  expect(code).toBe(1);
  expect(report.files.at(-1)).toMatchObject({ path: 'search/weights.js', coverage: 'ignored' });
  expect(asked('accessibility')).toContain('Amounts are whole cents.');
  expect(asked('accessibility')).toContain('German');
  expect(asked('testing')).toBeUndefined();
  expect(asked('money-matters')).toContain('Look for amounts kept as floating point.');
  expect(asked('security')).toContain('Look only for secrets in logs.');
  expect(report.findings).toMatchObject([{ knownPattern: { title: FINDINGS.fixed.title } }]);
  expect(report.removed).toMatchObject([{ stage: 'learned', title: FINDINGS.uncertain.title }]);

  const { personas } = (await conclaveJson(['personas'], place)).report;
  for (const { name, subject, source } of PERSONAS.listed) {
    expect(personas).toContainEqual(expect.objectContaining({ name, subject, source }));
  }
});

it.each(Object.entries<any>(stored('exported-personas')))(
  'an export for %s is known by its seal, and renewed',
  async (target, files) => {
    const repository = new TestRepository();
    const persona = '.github/conclave/personas/money.md';
    repository.write({ ...files, [persona]: `${PERSONAS.files[persona]}Mind the rounding.\n` });
    await conclave(['personas', 'export', '--to', target], { cwd: repository.path });
    const [path] = Object.keys(files);
    expect(readFileSync(join(repository.path, path!), 'utf8')).toContain('Mind the rounding.');
  },
);
