import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { trimFix } from '../../src/fixes/trim-fix.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';

const head = {
  'pay.ts': lines(
    ...['function pay(sum: number) {', '  open();', '  lock();', '', '  send(sum);'],
    ...['  log(sum);', '  if (sum > 9) {', '    warn(sum);', '  }', '}'],
  ),
  'pay.lua': lines('if sum > 0 then', '  send(sum)', 'end', 'log(sum)'),
};
const [SEND, FIXED] = ['  send(sum);', '  send(-sum);'];
const WRAPPED = '    if (loud) {\n      warn(sum);\n    }';

test.each([
  ['repeats the line below', SEND, `${FIXED}\n  log(sum);`, FIXED],
  ['repeats the line above, past a blank one', SEND, `  lock();\n${FIXED}`, FIXED],
  ['repeats several on both sides', SEND, `  open();\n  lock();\n\n${FIXED}\n  log(sum);`, FIXED],
  ['repeats closing lines', '    warn(sum);', '    warn(0);\n  }\n}', '    warn(0);'],
  ['lost its indentation too', 'send(sum);', 'send(-sum);\nlog(sum);', FIXED],
  ['closes a block of its own', '    warn(sum);', WRAPPED, WRAPPED],
  ['swaps its line with the next', SEND, `  log(sum);\n${SEND}`, null],
  ['is only its neighbour', SEND, '  log(sum);', null],
  ['only adds its neighbour', SEND, `${SEND}\n  log(sum);`, null],
  ['drops a closing brace', '    warn(sum);\n  }', '    warn(0);', null],
  ['drops a closing word', '  send(sum)\nend', '  send(-sum)', null],
  ['removes a whole block', 'if sum > 0 then\n  send(sum)\nend', 'send(sum)', 'send(sum)'],
])('a fix that %s', async (_name, quote, fix, offered) => {
  const file = quote.includes(';') ? 'pay.ts' : 'pay.lua';
  const script = panel({ correctness: [modelFinding({ file, quote, fix })] });
  expect((await review({ head, script })).report.findings).toMatchObject([{ fix: offered }]);
});

test('however many neighbours a fix repeats, the same fix is left', () => {
  const rows = Array.from({ length: 12 }, (_, index) => `step${index}();`);
  const property = fc.property(fc.nat(11), fc.nat(11), fc.nat(11), (at, up, down) => {
    const fix = [
      ...rows.slice(Math.max(0, at - up), at),
      'mended();',
      ...rows.slice(at + 1, at + 1 + down),
    ];
    const edit = { line: at + 1, endLine: at + 1, fix: fix.join('\n') };
    expect(trimFix(rows.join('\r\n'), edit)).toBe('mended();');
  });
  fc.assert(property, { seed: 5 });
});
