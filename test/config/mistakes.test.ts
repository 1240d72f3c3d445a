import { expect, test } from '@jest/globals';
import { parseSettings } from '../../src/config/load-settings.js';
import { builtInPersonas } from '../../src/personas/load-personas.js';
import { UsageError } from '../../src/support/errors.js';
import { knownNames } from '../../src/tasks/prepare-review.js';

const names = knownNames(builtInPersonas());
const parse = (text: string) => parseSettings({ name: 'conclave.yml', text }, names);

test.each([
  ['\nignroe: [a]', '2: Unknown key "ignroe". Did you mean "ignore"?'],
  ['gate:\n  failOn: P1', '2: Unknown key "gate.failon". Did you mean "fail_on"?'],
  ['gate:\nfail_on: P1', '2: Unknown key "fail_on". Did you mean "fail_on" under "gate"?'],
  ['gate:\n  language: de', '2: Unknown key "gate.language". "language" belongs at the top level'],
  ['gate:\n  fail_on: P7', '2: "gate.fail_on" cannot be "p7". Use one of: P0, P1, P2, P3, never.'],
  ['gate:\n  fail_on:', '2: "gate.fail_on" cannot be null.'],
  [
    'personas:\n  never:\n    - testing\n    - secuirty',
    '4: "personas.never" cannot be "secuirty". Did you mean "security"?',
  ],
  ['personas:\n  always: [react]\n  never: [react]', '3: "personas.never": "react" is also under'],
  ['ignore: docs', '1: "ignore" must be a list'],
  ['skip:\n  drafts: some', '2: "skip.drafts" must be true or false, not "some".'],
  ['budget:\n  tokens: "2.000"', '2: "budget.tokens" must be a number, not "2.000".'],
  ['budget:\n  tokens: ""', '2: "budget.tokens" must be a number, not "".'],
  ['inline:\n  max: 99', '2: "inline.max" must be at most 50, not 99.'],
  ['budget:\n  tokens: 1.5', '2: "budget.tokens" must be a whole number'],
  ['instructions:\n  - paths: [a]', '2: "instructions.text" is missing.'],
  ['version: 2', '1: "version" cannot be 2.'],
  ['- a', '1: The file must be a group of keys and values.'],
  ['ignore:\n  - *.md', '2: Not valid YAML'],
  ['ignore:\n  - !docs', '2: Not valid YAML'],
  ['gate:\n\tfail_on: P1', '2: Not valid YAML: Tabs'],
  ['language: de\nLanguage: fr', '2: Not valid YAML: Map keys must be unique'],
  ['language: de\n---\nignore: [a]', '2: Not valid YAML'],
  ['__proto__: 1', '1: Unknown key "__proto__".'],
])('%j is refused with its line', (text, message) => {
  expect(() => parse(text)).toThrow(UsageError);
  expect(() => parse(text)).toThrow(`conclave.yml:${message}`);
});

test('several mistakes are reported at once, in the order of the file', () => {
  expect(() => parse('langauge: de\nignore: 1')).toThrow(/yml:1: Unknown key.*\n.*yml:2: "ignore"/);
});

test.each([
  ['CRLF', '# Ours\r\ngate:\r\n  fail_on: P1\r\n'],
  ['lone CR', '# Ours\rgate:\r  fail_on: P1\r'],
  ['no-break spaces', 'gate:\n\u00a0\u00a0fail_on:\u00a0P1\n'],
  ['capitals and a named severity', 'Gate:\n  FAIL_ON: High\n'],
])('a file with %s is understood', (_, text) => {
  expect(parse(text).gate.fail_on).toBe('P1');
});

test('a file whose entries are commented out means the defaults', () => {
  expect(parse('ignore:\n  # - docs\ngate:\n')).toEqual(parseSettings(null, names));
});
