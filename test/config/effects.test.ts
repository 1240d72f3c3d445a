import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { reviewWithPanel } from '../cli/with-panel.js';
import { modelFinding, panel, personaOf } from '../support/panel-script.js';
import { conclave, conclaveJson } from '../support/command-line.js';
import { TestRepository } from '../support/repository.js';

const SETTINGS = `
ignore: ['app/(old)']
personas:
  always: [performance]
  never: [typescript]
rules:
  disable: [conflict-markers]
instructions:
  - { paths: [src], text: Prices are in cents. }
  - { paths: [docs], text: Spell it colour. }
budget:
  reply_tokens: 777
gate:
  fail_on: high
language: Français
`;

test('the settings shape the panel, its questions and the gate', async () => {
  const repository = new TestRepository({
    '.github/conclave.yaml': Buffer.from(`\uFEFF${SETTINGS}`, 'utf16le'),
  });
  repository.commit({
    'src/a.ts': 'const mean = (sum as any) / count;\n',
    'app/(old)/b.js': '<<<<<<< HEAD\n',
  });
  const script = panel({
    correctness: [
      modelFinding({ file: 'src/a.ts', quote: 'const mean = (sum as any) / count;' }),
      modelFinding({ file: 'app/(old)/b.js', quote: '<<<<<<< HEAD' }),
    ],
  });
  const { code, report, requests } = await reviewWithPanel(repository, [], script);

  expect(report.files[0]).toMatchObject({ path: 'app/(old)/b.js', coverage: 'ignored' });
  expect(requests.map(personaOf)).toContain('performance');
  expect(report.triage.skipped).toContainEqual({
    persona: 'typescript',
    reason: expect.stringContaining('settings'),
  });
  expect(requests[0]?.text).toContain('Prices are in cents.');
  expect(requests[0]?.text).toContain('Français');
  expect(requests[0]?.text).not.toContain('Spell it colour.');
  expect(requests[0]?.body.max_tokens).toBe(777);
  expect([code, report.findings]).toMatchObject([1, [{ severity: 'P1', blocking: true }]]);
});

test('a call that takes too long is incomplete, which the settings may let pass', async () => {
  const settings = 'budget: { total_seconds: 1 }\ngate: { on_incomplete: pass }\n';
  const repository = new TestRepository({ '.github/conclave.yml': settings });
  repository.commit({ 'a.js': 'run();\n' });
  const { code, report } = await reviewWithPanel(repository, [], () => ({ hang: true }));
  expect([code, report.verdict, report.files[0].coverage]).toEqual([0, 'unknown', 'unreviewed']);
});

test('a mistake stops the review, and only where that file is the one in force', async () => {
  const repository = new TestRepository({ 'a.js': 'a\n', 'other.yml': 'ignore: [.github]\n' });
  repository.write({ '.github/conclave.yml': '# Ours\nignroe: [a]\n' });
  repository.git('add', '--all');
  const options = { cwd: repository.path };
  expect(await conclave(['review'], options)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('.github/conclave.yml:2: Unknown key "ignroe". Did you mean'),
  });
  const staged = await conclaveJson(['review', '--staged'], options);
  expect(staged.report.findings).toMatchObject([{ reviewers: ['invalid-settings'] }]);
  const { report } = await conclaveJson(['review', '--config', 'other.yml'], options);
  expect(report.files[0].coverage).toBe('ignored');
});

test('settings that are a link, or exist twice, are never replaced by the defaults', async () => {
  const repository = new TestRepository({ '.github/shared.yml': 'gate: { fail_on: P2 }\n' });
  const review = () => conclave(['review'], { cwd: repository.path });
  symlinkSync('shared.yml', join(repository.path, '.github/conclave.yml'));
  expect(await review()).toMatchObject({ code: 2, stderr: expect.stringContaining('is a link') });
  repository.write({ '.github/conclave.yaml': '' });
  expect(await review()).toMatchObject({ code: 2, stderr: expect.stringContaining('Keep one') });
});
