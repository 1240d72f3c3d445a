import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { applyFix } from '../../src/fixes/apply-fix.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';

const head = {
  'pay.ts': lines('function pay(sum: number) {', '  if (sum > 0) {', '    send(sum);', '  }', '}'),
  'pay.go': 'package pay\r\n\r\nfunc Pay(sum int) {\r\n\tsend(sum)\r\n}\r\n',
  'pay.py': lines('def pay(sum):', '    if sum:', '        send(sum)', '    return sum'),
  'pay.kt': lines('fun pay(sum: Int) {', '    send(sum)', '}'),
  'pay.json': lines('{', '  "limit": 5,', '  "open": true', '}'),
};

async function offered(...findings: Record<string, unknown>[]) {
  const raw = findings.map((fields: any) => modelFinding({ route: 'auto', ...fields }));
  const { report } = await review({ head, script: panel({ correctness: raw }) });
  return report.findings;
}

test.each([
  ['pay.ts', '    send(sum);', '    check(sum);\n    send(sum);'],
  ['pay.ts', '    send(sum);', ''],
  ['pay.go', '\tsend(sum)', '\tif sum > 0 {\n\t\tsend(sum)\n\t}'],
  ['pay.py', '        send(sum)', '        with lock:\n            send(sum)'],
  ['pay.kt', '    send(sum)', '    send(abs(sum))'],
  ['pay.json', '  "limit": 5,', '  "limit": 6,'],
])('a sound fix in %s is offered: %j', async (file, quote, fix) => {
  expect(await offered({ file, quote, fix })).toMatchObject([{ fix, route: 'auto' }]);
});

test.each([
  ['changes nothing', 'pay.ts', '    send(sum);', '    send(sum);  '],
  ['drops a brace', 'pay.ts', '  if (sum > 0) {', '  if (sum >= 0)'],
  ['is prose', 'pay.ts', '    send(sum);', '    Check the sum before sending it.'],
  ['is two fences', 'pay.ts', '    send(sum);', '```\n```ts\n    check(sum);\n```\n```'],
  ['leaves code out', 'pay.ts', '    send(sum);', '    check(sum);\n    // ... existing code'],
  ['is indented otherwise', 'pay.ts', '    send(sum);', '       send(-sum);'],
  ['has spaces for tabs', 'pay.go', '\tsend(sum)', '\tif sum > 0 {\n        send(sum)\n\t}'],
  ['empties a Python block', 'pay.py', '        send(sum)', ''],
  ['adds a stray Python indent', 'pay.py', '    return sum', '    log(sum)\n      return sum'],
  ['unbalances a language with no grammar', 'pay.kt', '    send(sum)', '    send(abs(sum)'],
  ['breaks JSON', 'pay.json', '  "limit": 5,', '  "limit": 6'],
])('a fix that %s is withheld, and the finding stays', async (_, file, quote, fix) => {
  expect(await offered({ file, quote, fix })).toMatchObject([{ fix: null, route: 'manual' }]);
});

test('of two fixes that overlap, the one for the worse defect is offered', async () => {
  const place = { file: 'pay.ts', quote: '    send(sum);' };
  const findings = await offered(
    { ...place, severity: 'P2', title: 'Promise floats', fix: '    void send(sum);' },
    { ...place, severity: 'P1', title: 'Cents sent as euros', fix: '    send(sum / 100);' },
  );
  expect(findings.map(({ fix }) => fix)).toEqual(['    send(sum / 100);', null]);
});

test('applying a fix keeps the line ends and every other line', () => {
  const rows = fc.array(fc.stringMatching(/^[a-z ]{1,8}$/), { minLength: 1, maxLength: 8 });
  const ending = fc.constantFrom('\n', '\r\n');
  const property = fc.property(rows, rows, rows, rows, ending, (above, old, fix, below, end) => {
    const edit = {
      line: above.length + 1,
      endLine: above.length + old.length,
      fix: fix.join('\n'),
    };
    for (const rest of [below, []]) {
      const text = [...above, ...old, ...rest].join(end);
      expect(applyFix(text, edit)).toBe([...above, ...fix, ...rest].join(end));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});
