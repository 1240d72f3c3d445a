import { beforeAll, describe, expect, test } from '@jest/globals';
import { parseCodeowners } from '../../src/stack/codeowners.js';
import type { Files, TestRepository } from '../support/repository.js';
import { startScriptedModel, type ScriptedReply } from '../support/scripted-model.js';
import type { StackWishes } from '../support/stack.js';
import {
  changeOf,
  code,
  FEATURE,
  FEATURE_LAYERS,
  filesOf,
  layerOf,
  OWNERS,
  propose,
} from './scenes.js';

const UNASKED = { isAsked: false };
let feature: TestRepository;
beforeAll(() => void (feature = changeOf(OWNERS, FEATURE)));

const inFolders = (folders: string[], text: (folder: string) => string | null): Files =>
  Object.fromEntries(folders.map((folder) => [`${folder}/${folder}.ts`, text(folder)]));

describe('when to suggest', () => {
  test('a migration, its use and a page are three layers', async () => {
    const proposal = await propose(feature, UNASKED);
    expect(filesOf(proposal)).toEqual(FEATURE_LAYERS);
    expect(proposal.stack?.layers.map(({ owners, dependsOn }) => [owners, dependsOn])).toEqual([
      [[], []],
      [['@shop/backend'], [1]],
      [['@shop/frontend'], [2]],
    ]);
    expect(proposal.stack?.reasons.join(' ')).toMatch(/different owners.*migration in layer 1/);
  });

  test.each<[StackWishes, RegExp | null]>([
    [{ title: 'Hotfix: orders' }, /hotfix/],
    [{ tags: ['hotfix/orders'] }, /hotfix/],
    [{ title: '[spike] orders' }, /throwaway/],
    [{ title: 'Fix prototype pollution' }, null],
  ])('%j', async (wishes, reason) => {
    const proposal = await propose(feature, { ...wishes, ...UNASKED });
    expect(proposal.stack ? null : proposal.reason).toEqual(
      reason && expect.stringMatching(reason),
    );
  });

  test('ignored lines do not make a change large, but asking still splits it', async () => {
    const small = changeOf(
      {},
      { ...inFolders(['api', 'web'], (name) => code(name, 50)), 'yarn.lock': code('lock', 900) },
    );
    expect(await propose(small, UNASKED)).toEqual({
      stack: null,
      reason: 'It is small: 100 changed lines.',
    });
    const { stack } = await propose(small);
    expect(stack).toMatchObject({
      isSuggested: false,
      reasons: ['It is small: 100 changed lines.'],
    });
    expect(stack?.layers.flatMap(({ files }) => files)).toHaveLength(3);
  });

  test('three packages are enough below 400 lines', async () => {
    const names = ['cart', 'mail', 'search'];
    const each = (file: string, text: (name: string) => string) =>
      Object.fromEntries(names.map((name) => [`tools/${name}/${file}`, text(name)]));
    const head = each('index.ts', (name) => code(name, 80));
    const packages = changeOf(
      each('package.json', () => '{}'),
      head,
    );
    expect(filesOf(await propose(packages, UNASKED))).toHaveLength(3);
    expect(await propose(changeOf({}, head), UNASKED)).toMatchObject({
      reason: expect.stringMatching(/not large/),
    });
  });

  test('files that import each other are never parted', async () => {
    const head = {
      'api/a.ts': code('first', 300, "import { second1 } from '../web/b.js';"),
      'web/b.ts': code('second', 300, "import { first1 } from '../api/a.js';"),
    };
    expect(await propose(changeOf(OWNERS, head))).toMatchObject({
      reason: expect.stringMatching(/tightly coupled/),
    });
  });

  test('a codemod is left whole, unless a change of behaviour is mixed in', async () => {
    const folders = ['api', 'web', 'mail', 'jobs'];
    const calls = (name: string) =>
      inFolders(folders, (folder) => `${name}(${folder});\n`.repeat(60));
    const repository = changeOf({ ...OWNERS, ...calls('warn') }, calls('report'));
    expect(await propose(repository, UNASKED)).toMatchObject({
      reason: expect.stringMatching(/mechanical/),
    });
    repository.commit({ 'cart/total.ts': code('total', 60) }, 'wip');
    const titles = (await propose(repository, UNASKED)).stack?.layers.map(({ title }) => title);
    expect(titles).toEqual(['Replace warn with report', 'Add total in cart']);
  });
});

describe('the layers', () => {
  test('a removal follows its last user, and a library precedes its first', async () => {
    const base = {
      ...OWNERS,
      'api/old.ts': code('old', 200),
      'web/page.ts': code('page', 5, "import { old1 } from '../api/old.js';"),
      'package.json': '{\n}\n',
    };
    const head = {
      'api/old.ts': null,
      'web/page.ts': code('page', 200, "import pad from 'left-pad';"),
      'package.json': '{\n"dependencies": { "left-pad": "1" }\n}\n',
      'package-lock.json': '{}\n',
    };
    expect(filesOf(await propose(changeOf(base, head)))).toEqual([
      ['package-lock.json', 'package.json', 'web/page.ts'],
      ['api/old.ts'],
    ]);
  });

  test('Django models go with their migration, and formatting with its settings', async () => {
    const folders = ['api', 'web', 'mail'];
    const base = inFolders(folders, (name) => code(name, 20));
    const proposal = await propose(
      changeOf(base, {
        ...inFolders(folders, (name) => code(name, 20).replaceAll(';', '')),
        '.prettierrc': '{ "semi": false }\n',
        'shop/migrations/0002_note.py': 'migrations.AddField(name="note")\n',
        'shop/models.py': 'note = models.TextField()\n',
        'shop/views.py': `from .models import note\n${'show(note)\n'.repeat(90)}`,
      }),
    );
    expect(filesOf(proposal)).toEqual([
      ['.prettierrc', 'api/api.ts', 'mail/mail.ts', 'web/web.ts'],
      ['shop/migrations/0002_note.py', 'shop/models.py'],
      ['shop/views.py'],
    ]);
    expect(proposal.stack?.layers[0]?.title).toBe('Reformat 3 files');
  });

  test('an example goes with what it shows, and a stray edit gets no layer', async () => {
    const head = {
      'api/orders.ts': code('orders', 100),
      'examples/buy.ts': code('buy', 40, "import { orders1 } from '../api/orders.js';"),
      'jobs/retry.ts': code('retry', 12),
      'web/page.ts': code('page', 100),
    };
    const proposal = await propose(changeOf(OWNERS, head));
    expect(filesOf(proposal)).toHaveLength(2);
    expect(layerOf(proposal, 'examples/buy.ts')).toBe(layerOf(proposal, 'api/orders.ts'));
  });

  test('a move is one change, and takes its importers along', async () => {
    const user = (path: string) => code('page', 5, `import { money1 } from '../${path}.js';`);
    const base = { 'util/money.ts': code('money', 50), 'web/page.ts': user('util/money') };
    const head = {
      'util/money.ts': null,
      'core/money.ts': code('money', 50),
      'web/page.ts': user('core/money'),
      'api/tax.ts': code('tax', 50),
    };
    expect(filesOf(await propose(changeOf(base, head)))).toEqual([
      ['core/money.ts', 'web/page.ts'],
      ['api/tax.ts'],
    ]);
  });

  test('a name orders files that need no import', async () => {
    const body = (name: string) => `\t${name}()\n`.repeat(40);
    const head = {
      'shop/a.go': `package shop\nfunc Checkout() {\n${body('round')}}\n`,
      'shop/b.go': `package shop\nfunc round() {\n${body('println')}}\n`,
    };
    expect(filesOf(await propose(changeOf({}, head)))).toEqual([['shop/b.go'], ['shop/a.go']]);
  });

  test('clean commits are the boundaries, even within one folder', async () => {
    const repository = changeOf(
      {},
      [{ 'api/tax.ts': code('tax', 60) }, 'Charge tax'],
      [{ 'api/mail.ts': code('mail', 60), 'web/inbox.ts': code('inbox', 60) }, 'Send receipts'],
      [
        { 'api/tax.ts': code('tax', 61), 'api/mail.ts': code('mail', 61) },
        'Address review comments',
      ],
    );
    expect((await propose(repository)).stack).toMatchObject({
      source: 'commits',
      layers: [
        { title: 'Charge tax', files: ['api/tax.ts'] },
        { title: 'Send receipts', files: ['api/mail.ts', 'web/inbox.ts'] },
      ],
    });
  });

  test('a commit that needs a later one is moved above it', async () => {
    const { 'web/page.ts': page, ...rest } = FEATURE;
    const proposal = await propose(
      changeOf({}, [{ 'web/page.ts': page }, 'Show cards'], [rest, 'Store cards']),
    );
    expect(layerOf(proposal, 'web/page.ts')).toBeGreaterThan(layerOf(proposal, 'api/orders.ts'));
  });
});

describe('with a model', () => {
  const reply = (layers: number[][], holds = true) => {
    const verdict = { holds, reason: 'So it seems.' };
    const tests = { independent: verdict, reviewers: verdict, order: verdict, mechanical: verdict };
    return {
      json: {
        layers: layers.map((parts) => ({ title: `Parts ${parts}`, why: 'Alone.', parts })),
        tests,
      },
    };
  };

  async function ask(answer: ScriptedReply, wishes: StackWishes = UNASKED) {
    const model = await startScriptedModel(() => answer);
    const proposal = await propose(feature, { ...wishes, model: model.environment }).finally(
      model.close,
    );
    return { ...proposal, calls: model.requests.length };
  }

  test('a sound answer draws and names the layers', async () => {
    expect((await ask(reply([[1, 2], [3]]))).stack).toMatchObject({
      source: 'model',
      layers: [
        { title: 'Parts 1,2' },
        { title: 'Parts 3', files: ['web/page.ts'], dependsOn: [1] },
      ],
    });
  });

  test.each<[string, ScriptedReply]>([
    ['a layer that needs a later one', reply([[3], [1, 2]])],
    ['a missing part', reply([[1], [2]])],
    [
      'a part twice',
      reply([
        [1, 2],
        [2, 3],
      ]),
    ],
    ['an empty layer', reply([[1, 2, 3], [9]])],
    ['a failure', { status: 400 }],
  ])('%s leaves the draft standing', async (_name, answer) => {
    const proposal = await ask(answer);
    expect([proposal.stack?.source, filesOf(proposal)]).toEqual(['code', FEATURE_LAYERS]);
  });

  test('it can talk Conclave out of a suggestion, and is not asked about a hotfix', async () => {
    expect(await ask(reply([[1], [2, 3]], false))).toMatchObject({ stack: null, calls: 1 });
    expect(await ask(reply([[1], [2, 3]]), { ...UNASKED, title: 'hotfix' })).toMatchObject({
      stack: null,
      calls: 0,
    });
  });
});

test.each([
  ['*.js @a', 'deep/in/x.js', ['@a']],
  ['*.js @a', 'x.JS', []],
  ['docs/* @a', 'docs/x.md', ['@a']],
  ['docs/* @a', 'docs/more/x.md', []],
  ['apps/ @a', 'deep/apps/in/x', ['@a']],
  ['apps/ @a', 'apps', []],
  ['/apps @a', 'deep/apps/x', []],
  ['**/logs @a', 'deep/logs/in/x', ['@a']],
  ['* @a\r\n/apps/free', 'apps/free/x', []],
  ['* @a docs@example.com # not @b', '.hidden/x', ['@a', 'docs@example.com']],
  ['* @a\n*.js nobody\n!*.js @b', 'x.js', ['@a']],
  ['/app/[id]/ @a', 'app/[id]/x', ['@a']],
  ['/app/[id]/ @a', 'app/i/x', []],
  ['/my\\ notes/ @a', 'my notes/x', ['@a']],
])('CODEOWNERS %j gives %s to %j', (text, path, owners) => {
  expect(parseCodeowners(text)(path)).toEqual(owners);
});
