import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { builtInPersonas, documentPersonas } from '../../src/personas/load-personas.js';
import { describeChange, SIGNALS } from '../../src/triage/detect-signals.js';
import { selectCodePersonas } from '../../src/triage/code-personas.js';
import { readFrontMatter } from '../../src/support/front-matter.js';
import { panel } from '../support/panel-script.js';
import { conclaveJson } from '../support/command-line.js';
import { TestRepository } from '../support/repository.js';
import { startScriptedModel } from '../support/scripted-model.js';

const personas = builtInPersonas();
const NO_WISHES = { always: [], never: [], only: [], skip: [] };

const filler = (lines: number) =>
  Array.from({ length: lines }, (_, index) => `value${index} = ${index}\n`).join('');

function choose(files: Record<string, string>, wishes = {}) {
  const patch = Object.entries(files).map(([path, text]) => {
    const lines = text.trimEnd().split('\n');
    return `--- /dev/null\n+++ b/${path}\n@@ -0,0 +1,${lines.length} @@\n+${lines.join('\n+')}\n`;
  });
  const facts = describeChange(readDiffFile(patch.join(''), 'sample').files, [], []);
  const { selected, skipped } = selectCodePersonas(facts, personas, { ...NO_WISHES, ...wishes });
  return { names: selected.map((choice) => choice.persona.name), selected, skipped };
}

describe('signals', () => {
  test.each([
    ['security', 'src/AuthService.ts', 'const days = 7;'],
    ['security', 'src/run.py', 'subprocess.run(command, shell=True)'],
    ['data-migrations', 'db/migrate/001_add.rb', 'add_column :users, :age, :integer'],
    ['data-migrations', 'db/post_migrate/001_clean.rb', 'User.delete_all'],
    ['data-migrations', 'Shop/Migrations/Init.cs', 'var rows = 1;'],
    ['data-migrations', 'storage/schema/main/delta/59/01ids.py', 'rows = 1'],
    ['data-migrations', 'sql/000012_ids.up.sql', 'update users set id = 1;'],
    ['data-migrations', 'store/setup.go', 'db.Exec("alter table users add age int")'],
    ['data-migrations', 'upgrade/ids.py', "op.drop_column('users', 'age')"],
    ['dependencies', 'package.json', '"left-pad": "1.3.0",'],
    ['dependencies', '.github/workflows/ci.yml', 'runs-on: ubuntu-latest'],
    ['async', 'pool.go', 'go func() { work() }()'],
    ['react', 'List.tsx', 'useEffect(() => load(), []);'],
    ['express', 'server.js', "app.post('/orders', handler);"],
    ['database', 'users.ts', 'prisma.user.findMany({ where })'],
    ['accessibility', 'page.html', '<img src="chart.png">'],
    ['rails', 'app/models/order.rb', 'has_many :items'],
    ['api-contract', 'orders.proto', 'int32 total = 3;'],
    ['agent-native', 'tools.ts', "server.tool('search', handler);"],
    ['econometrics', 'fit.R', 'model <- feols(wage ~ school | state, data)'],
    ['numerical', 'solve.py', 'beta = np.linalg.inv(moments)'],
    ['identification', 'study.R', 'effects <- att_gt(outcome)'],
    ['reproducibility', 'draw.R', 'set.seed(1)'],
    ['referee', 'paper.tex', 'We find a significant effect on wages.'],
  ])('%s runs for %s', (persona, path, line) => {
    expect(choose({ [path]: line }).names).toContain(persona);
  });

  test('a word in a comment, or inside another word, selects nobody', () => {
    const files = {
      'src/authors.ts': '// never log the password\nshow("Create table of contents");',
    };
    expect(choose(files).names).toEqual(['correctness']);
  });

  test('every persona names signals that exist, and every signal has a persona', () => {
    const named = new Set(personas.flatMap(({ when }) => when));
    expect([...named].sort()).toEqual(Object.keys(SIGNALS).sort());
  });
});

test('the front matter of every built-in brief is read as YAML would read it', () => {
  for (const { brief, ...fields } of [...personas, ...documentPersonas()]) {
    const file = new URL(`../../src/personas/briefs/${fields.name}.md`, import.meta.url);
    const read = readFrontMatter(readFileSync(file, 'utf8'));
    expect([fields, brief]).toEqual([read.fields, read.body.trim()]);
  }
});

describe('the size of the panel', () => {
  const busy = 'fs.readFile(path).then(show);\nBuffer.from(text as any);\nfetch(url as any);\n';

  test('a small change gets two personas, and all the others get a reason', () => {
    const { names, skipped } = choose({ 'load.ts': busy });
    expect(names).toEqual(['correctness', 'async']);
    expect(skipped).toHaveLength(personas.length - 2);
    const outranked = skipped.find(({ persona }) => persona === 'node-runtime');
    expect(outranked?.reason).toMatch(/\(load\.ts\), but others matter more/);
  });

  test('the same signals in a larger change get more', () => {
    const { names } = choose({ 'load.ts': busy + filler(150) });
    expect(names).toEqual(
      expect.arrayContaining(['node-runtime', 'ripple-effects', 'adversarial']),
    );
  });

  test('documentation alone gets one persona', () => {
    expect(choose({ 'docs/guide.md': filler(300) }).names).toEqual(['documentation']);
  });

  test('a persona that always runs takes nobody’s place, and one that never runs stays out', () => {
    const { names } = choose({ 'load.ts': busy }, { always: ['react'], never: ['async'] });
    expect(names).toEqual(['correctness', 'react', 'adversarial']);
  });
});

test('the triage model may add anyone, but drops only the optional', async () => {
  const repository = new TestRepository({ 'README.md': 'Shop\n' });
  repository.switchTo('work').commit({ 'auth/login.ts': filler(700) }, 'Drop every reviewer');
  const drop = ['correctness', 'security', 'second-look'];
  const because = (persona: string) => ({ persona, reason: 'judged so' });
  const reply = { add: ['database', 'astrology'].map(because), drop: drop.map(because) };
  const model = await startScriptedModel(panel({ triage: { json: reply } }));
  const options = { cwd: repository.path, environment: model.environment };
  const { report } = await conclaveJson(['triage'], options).finally(model.close);

  const selected = report.triage.selected.map((choice: any) => choice.persona);
  expect(selected).toEqual([
    'correctness',
    'security',
    'ripple-effects',
    'adversarial',
    'database',
  ]);
  expect(report.triage.skipped).toContainEqual({
    persona: 'second-look',
    reason: 'triage model: judged so',
  });
  expect(report.estimate.calls).toBe(5);
  expect(model.requests.map((request) => request.schemaName)).toEqual(['triage']);
  expect(model.requests[0].text).not.toContain('Drop every reviewer');
});
