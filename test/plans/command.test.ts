import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { modelFinding, panel, personaOf } from '../support/panel-script.js';
import { conclave, conclaveJson } from '../support/command-line.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { startScriptedModel } from '../support/scripted-model.js';

const PLAN = '# Café\n\nThe format is CSV.\n\nThe writer emits JSON.\n\nIt runs daily.\n';
const FINISHED = `---\nstatus: completed\n---\n${PLAN}`;

describe('conclave plans', () => {
  it('checks the unfinished plans of the settings, past one that cannot be read', async () => {
    const { path: cwd } = new TestRepository({
      '.github/conclave.yml': 'plans:\n  paths: [design]\n',
      'design/binary.md': Buffer.from([1, 0, 0, 0, 2]),
      'design/done.md': FINISHED,
      'design/open.md': PLAN,
      'design/README.md': PLAN,
      'docs/plans/elsewhere.md': PLAN,
    });
    const { code, report } = await conclaveJson(['plans'], { cwd });
    expect(report).toMatchObject({
      plans: [
        { path: 'design/binary.md', verdict: 'unknown' },
        { path: 'design/open.md', verdict: 'ready', next: 'work', findings: [], waves: [] },
      ],
      finished: ['design/done.md'],
    });
    expect(code).toBe(3);
  });

  it('checks a named file that is finished and in no repository', async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, 'old.md'), `${FINISHED}\nSee [below](#nowhere).\n`);
    const { code, stdout } = await conclave(['plans', 'old.md', '--fail-on', 'P3'], { cwd });
    expect(stdout).toMatch(/^Conclave checks only[^]*old\.md:12[^]*Not ready/);
    expect(code).toBe(1);
  });

  it.each([
    ['absent.md', 'no file or folder'],
    ['--red-team', 'needs a model'],
  ])('rejects %s', async (argument, message) => {
    expect(await conclave(['plans', argument])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('applies only auto fixes off a terminal, keeps the encoding, and checks again', async () => {
    const encode = (text: string) =>
      Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const file = 'docs/plans/export.md';
    const { path: cwd } = new TestRepository({ [file]: encode(PLAN) });
    const coherence = [
      modelFinding({ file, quote: 'emits JSON', fix: 'emits CSV', route: 'auto' }),
      modelFinding({ file, quote: 'It runs daily.', fix: 'It runs hourly.', route: 'confirm' }),
    ];
    const model = await startScriptedModel(panel({ coherence }));
    const options = { cwd, environment: model.environment };
    const { report, stderr } = await conclaveJson(['plans', 'docs', '--fix'], options).finally(() =>
      model.close(),
    );
    expect(readFileSync(join(cwd, file))).toEqual(encode(PLAN.replace('JSON', 'CSV')));
    expect(stderr).toContain('Left out 1 fix to confirm');
    expect(report.plans[0].findings).toMatchObject([{ line: 7, route: 'confirm' }]);
    const reviews = report.plans[0].usage.calls.filter((call) => call.output === 'findings');
    expect(reviews).toHaveLength(4);
    expect(model.requests[0]?.toolNames).toContain('read_file');
  });

  it('sends each provider of a red team its own key', async () => {
    const [main, other] = await Promise.all([
      startScriptedModel(panel()),
      startScriptedModel(() => ({ status: 401 })),
    ]);
    const environment = {
      ...main.environment,
      CONCLAVE_RED_TEAM: 'openai-compatible:second, anthropic:third',
      ANTHROPIC_BASE_URL: other.url,
      ANTHROPIC_API_KEY: 'key-of-the-other',
    };
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, 'plan.md'), PLAN);
    const { code } = await conclave(['plans', 'plan.md', '--red-team'], {
      cwd,
      environment,
    }).finally(() => Promise.all([main.close(), other.close()]));
    expect(code).toBe(0);
    expect(main.requests.map(personaOf)).toContain('red-team');
    expect(other.requests[0]?.headers['x-api-key']).toBe('key-of-the-other');
    expect(JSON.stringify(other.requests)).not.toContain(main.environment.CONCLAVE_API_KEY);
    expect(JSON.stringify(main.requests)).not.toContain('key-of-the-other');
  });
});
