import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { withEdits } from '../../src/findings/edits.js';
import { splitPlaces, withPlaces } from '../../src/findings/places.js';
import { patchFiles } from '../../src/fixes/patch-files.js';
import { renderReviewHtml } from '../../src/report/html/review.js';
import { renderSarif } from '../../src/report/sarif.js';
import { findingLines } from '../../src/report/text/finding-lines.js';
import { layoutFor } from '../../src/report/text/layout.js';
import { postedFindings } from '../../src/tasks/state/own-comments.js';
import { draftsForFindings } from '../../src/todos/drafts.js';
import { reviewWithPanel } from '../cli/with-panel.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { TestRepository } from '../support/repository.js';
import { lines, review } from '../support/review.js';
import { sampleFinding } from '../support/sample-report.js';
import { startScenario } from '../support/scenario.js';

const SECRET = `ghp_${'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6'}`;
const IMPORT = "import { send } from './send.js';";
const PAY = lines(
  IMPORT,
  '',
  'export function pay(sum) {',
  '  send(sum);',
  '  log();',
  '  log();',
  '}',
);
const CART = lines("import { pay } from './pay.js';", 'pay(total);');
const head = { 'pay.js': PAY, 'cart.js': CART };

const addImport = {
  file: 'pay.js',
  quote: IMPORT,
  fix: `${IMPORT}\nimport { round } from './round.js';`,
};
const editCaller = { file: 'cart.js', quote: 'pay(total);', fix: 'pay(total * 100);' };
const FIXED = PAY.replace(IMPORT, addImport.fix).replace('send(sum)', 'send(round(sum))');
const approval = { json: { reason: 'It does.', is_sound: true, repaired_fix: null } };

function finding(more_edits: unknown, fields = {}) {
  const own = { file: 'pay.js', line: 4, quote: '  send(sum);', fix: '  send(round(sum));' };
  return modelFinding({ ...own, route: 'auto', more_edits, ...fields });
}

async function reportOf(raw: unknown, scene = {}) {
  return (await review({ head, script: panel({ correctness: [raw] }), ...scene })).report;
}

describe('a review', () => {
  test('shows every edit in each form of the report', async () => {
    const report = await reportOf(finding([addImport, { ...editCaller, file: './cart.js' }]));
    expect(report.findings[0]).toMatchObject({ fix: null, route: 'auto' });
    expect(report.findings[0]!.edits).toEqual([
      expect.objectContaining({ fix: '  send(round(sum));' }),
      { ...addImport, line: 1, endLine: 1 },
      { ...editCaller, line: 2, endLine: 2 },
    ]);
    const [{ artifactChanges }] = JSON.parse(renderSarif(report, '1')).runs[0].results[0].fixes;
    expect(artifactChanges.map(({ replacements }: any) => replacements.length)).toEqual([1, 2]);
    for (const text of [
      renderReviewHtml(report),
      findingLines(report.findings[0]!, layoutFor({ width: 100 } as any)).join('\n'),
      draftsForFindings(report.findings, [], 1)[0]!.solutions,
    ]) {
      expect(text).toMatch(/cart.js:2[^]*total \* 100[^]*round.js[^]*send\(round/);
    }
  });

  test('shows the verifier every edit, and drops them all on its word', async () => {
    const verdict = { json: { verdict: 'confirmed', reason: 'It is so.', fix_is_sound: false } };
    const script = panel({ correctness: [finding([editCaller], { fix: null })], verdict });
    const { report, requests } = await review({ head, script });
    expect(requests.at(-1)!.text).toContain('cart.js:2:\npay(total);\nwith:\npay(total * 100);');
    expect(report.findings).toMatchObject([{ fix: null, route: 'manual' }]);
    expect(report.findings[0]).not.toHaveProperty('edits');
  });

  test.each([
    ['lie only elsewhere', finding([editCaller], { fix: null }), null, 1],
    ['leave the quote as it is', finding([editCaller], { fix: '  send(sum);' }), null, 1],
    ['are null', finding(null), '  send(round(sum));', undefined],
    ['repeat the fix', finding([finding(null)]), '  send(round(sum));', undefined],
    ['hold the fix', finding([finding(null)], { fix: null }), '  send(round(sum));', undefined],
    [
      'parse only together',
      finding([{ quote: '  log();\n}', fix: '  log();\n  }\n}' }], {
        fix: '  if (sum) {\n  send(sum);',
      }),
      null,
      2,
    ],
  ])('offers a fix whose further edits %s', async (_, raw, fix, count) => {
    const [found] = (await reportOf(raw)).findings;
    expect([found!.fix, found!.edits?.length, found!.route]).toEqual([fix, count, 'auto']);
  });

  test.each([
    ['is ambiguous', { file: 'pay.js', quote: '  log();', fix: '' }],
    ['quotes nothing real', { ...editCaller, quote: 'pay(sum, tax);' }],
    ['names no real file', { ...editCaller, file: '../till.js' }],
    ['breaks another file', { ...editCaller, fix: 'pay(total;' }],
    ['overlaps the fix', { file: 'pay.js', quote: '  send(sum);', fix: '  send(0);' }],
    ['holds a secret', { ...editCaller, fix: `pay(total, '${SECRET}');` }],
    ['is malformed', { file: 'cart.js', quote: 'pay(total);' }],
  ])('withholds the whole fix if one edit %s', async (_, edit) => {
    const report = await reportOf(finding([addImport, edit]));
    expect(report.findings).toMatchObject([{ fix: null, route: 'manual' }]);
    expect(JSON.stringify(report)).not.toMatch(/"edits"|ghp_/);
  });

  test.each([
    [
      'restores them',
      PAY,
      [{ line: 3, fix: 'export function pay(sum) {\n  authorise(sum);' }],
      'confirm',
    ],
    [
      'is withheld if others took their place',
      PAY.replace('  send', '  audit();\n  send'),
      undefined,
      'manual',
    ],
  ])('a fix of removed lines %s', async (_, text, edits, route) => {
    const quote = '  authorise(sum);';
    const base = { 'pay.js': PAY.replace('  send', `${quote}\n  send`) };
    const report = await reportOf(finding([], { quote, fix: quote }), {
      base,
      head: { 'pay.js': text },
    });
    expect(report.findings).toMatchObject([
      { side: 'old', fix: null, route, ...(edits && { edits }) },
    ]);
  });
});

describe('on a pull request', () => {
  async function reviewed(edits: unknown[], change: Record<string, string> = head, base = {}) {
    const opinions = { correctness: [finding(edits)], patch_review: approval };
    const scenario = await startScenario({
      base,
      change,
      opinions,
      settings: 'allow_writes: true\n',
    });
    scenario.github.app.permissions.contents = 'write';
    await scenario.review();
    return { scenario, comment: scenario.pullRequest.reviewComments[0]! };
  }

  test('edits that are near each other are one suggestion', async () => {
    const { scenario, comment } = await reviewed([addImport]);
    expect(scenario.anchors).toEqual(['pay.js:4']);
    expect(comment.startLine).toBe(1);
    expect(comment.body).toContain(`\`\`\`suggestion\n${FIXED.split('\n  log')[0]}\n\`\`\``);
  });

  test('a thread that reaches past its finding still tells where that is', async () => {
    const { scenario } = await reviewed([{ quote: '  log();\n}', fix: '}' }]);
    expect(scenario.anchors).toEqual(['pay.js:7']);
    const [comment] = scenario.pullRequest.reviewComments;
    const thread = { path: 'pay.js', line: 7, comments: [{ isOwn: true, body: comment!.body }] };
    expect(postedFindings({ threads: [thread] } as any)).toMatchObject([{ line: 4, endLine: 4 }]);
  });

  test('a suggestion never repeats a secret that lies between the edits', async () => {
    const change = { 'pay.js': PAY.replace('\n\n', `\nconst token = '${SECRET}';\n`) };
    const { scenario } = await reviewed([addImport], change);
    const bodies = scenario.pullRequest.reviewComments.map(({ body }) => body).join();
    expect(bodies).toContain('round.js');
    expect(bodies).not.toContain(SECRET);
  });

  test('edits in two files are a diff, follow a push, and go when it edits one', async () => {
    const { scenario, comment } = await reviewed(
      [addImport, editCaller],
      { 'pay.js': PAY },
      { 'cart.js': CART },
    );
    expect(comment.body).not.toContain('```suggestion');
    expect(comment.body).toMatch(
      /```diff\n-pay\(total\);\n\+pay\(total \* 100\);[^]*\/review fix \w+/,
    );

    scenario.opinions = { patch_review: approval };
    scenario.push({ 'cart.js': `// The till\n${CART}` });
    await scenario.review('synchronize');
    await scenario.command('/review fix');
    const blob = (path: string) => `${scenario.repository.git('show', `conclave/fix-1:${path}`)}\n`;
    expect(blob('pay.js')).toBe(FIXED);
    expect(blob('cart.js')).toBe(`// The till\n${CART.replace('total', 'total * 100')}`);
    const judged = scenario.model.requests.find(({ schemaName }) => schemaName === 'patch_review');
    expect(judged!.text).toMatch(/## cart.js[^]*round.js[^]*total \* 100/);

    scenario.push({ 'cart.js': CART.replace('total', 'net') });
    const { report } = await scenario.review('synchronize');
    expect(report!.findings).toMatchObject([{ fix: null, route: 'manual' }]);
    expect(report!.findings[0]!.edits).toBeUndefined();
  });

  test.each(['.github/workflows/a.js', '.github/conclave/a.js'])(
    'no edit reaches %s',
    async (file) => {
      const { scenario } = await reviewed([{ ...editCaller, file }], head, { [file]: CART });
      await scenario.command('/review fix');
      expect(scenario.replies.at(-1)).toMatch(/No fix was applied[^]*never edits workflows/);
    },
  );
});

test('--fix writes no file of a fix if one of them has changed', async () => {
  const repository = new TestRepository({ 'README.md': 'Start\n' });
  repository.switchTo('feature').commit(head);
  const script = panel({
    correctness: [finding([addImport, editCaller])],
    patch_review: () => (repository.write({ 'cart.js': `// Meanwhile\n${CART}` }), approval),
  });
  const { stderr } = await reviewWithPanel(repository, ['--fix'], script);
  expect(stderr).toContain('Its edit of cart.js: The file differs');
  expect(readFileSync(join(repository.path, 'pay.js'), 'utf8')).toBe(PAY);
});

test('each place keeps its own edits', () => {
  const edits = [{ ...addImport, line: 1, endLine: 1 }];
  const places = [edits, undefined, edits].map((own, line) => sampleFinding({ line, edits: own }));
  const again = splitPlaces(withPlaces(places[0]!, places.slice(1)));
  expect(again.map((place) => place.edits)).toEqual([edits, undefined, edits]);
});

test('fixes in any order are each applied whole or not at all, and a shared edit once', async () => {
  const row = fc.record({ owners: fc.subarray([0, 1, 2]), fix: fc.constantFrom('', 'x', 'y\nz') });
  const file = fc.record({
    rows: fc.array(row, { minLength: 1, maxLength: 6 }),
    isLocked: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 1, maxLength: 3 }),
    async (files) => {
      const fixes = [0, 1, 2].map((owner) => {
        const edits = files.flatMap(({ rows }, name) =>
          rows.flatMap(({ owners, fix }, index) => {
            const place = { file: `${name}`, line: index + 1, endLine: index + 1 };
            return owners.includes(owner) ? [{ ...place, quote: `${index}`, fix }] : [];
          }),
        );
        return withEdits(sampleFinding(), edits);
      });
      const textOf = (name: number, isDone: (owner: number) => boolean) =>
        files[name]!.rows.map(({ owners, fix }, index) => (owners.some(isDone) ? fix : `${index}`))
          .map((text) => text && `${text}\r\n`.replace('y\n', 'y\r\n'))
          .join('');
      const patched = await patchFiles({ accepted: fixes, leftOut: [] }, async (path) =>
        files[+path]!.isLocked
          ? { reason: 'Locked.' }
          : { bytes: Buffer.from(textOf(+path, () => false)) },
      );
      const isFree = (owner: number) =>
        !fixes[owner]!.edits?.some(({ file }) => files[+file]!.isLocked);
      expect(patched.accepted).toEqual(fixes.filter((_, owner) => isFree(owner)));
      for (const name of files.keys()) {
        const text = patched.files.get(`${name}`)?.toString() ?? textOf(name, () => false);
        expect(text).toBe(textOf(name, isFree));
      }
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 200 });
});
