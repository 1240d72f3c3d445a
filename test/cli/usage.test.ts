import { expect, test } from '@jest/globals';
import { conclave } from '../support/command-line.js';
import { TestRepository } from '../support/repository.js';

test.each([
  [['review'], 'is not in a git repository'],
  [['review', '--stagd'], 'Did you mean --staged?'],
  [['review', '--staged', 'main..HEAD'], 'More than one target'],
  [['review', '--fail-on', 'P9'], 'Use one of: P0, P1, P2, P3, never.'],
  [['review', '--post'], '--post needs a pull request'],
  [['review', '--diff', 'absent.diff'], 'Cannot read the diff absent.diff: there is no such file'],
  [['review', '--diff', '-', '--config', '-'], 'both read standard input'],
  [['review', '--diff', '-', '--skip', 'secrity'], 'Did you mean "security"?'],
  [['review', '--diff', '-', '--output', `${process.execPath}/report`], 'Check that its folder'],
  [['review', '--diff', '-', '--output', ''], 'Name a file.'],
  [['review', '--diff', '-', '--only', 'security'], '--only security needs a model'],
  [['review', '--diff', 'a.diff', '--diff', 'b.diff'], 'already given as a.diff'],
  [['todos', 'create', '--plan', 'a.md', '--config', 'b.yml'], '--config is for a review'],
  [['triage', '--format', 'sarif'], 'Allowed choices are text, json, markdown'],
])('%j is wrong usage', async (commandLine, message) => {
  const stderr = expect.stringContaining(message);
  expect(await conclave(commandLine)).toEqual({ code: 2, stdout: '', stderr });
});

test('an unknown ref and a missing git are explained in one line', async () => {
  const cwd = new TestRepository({}).path;
  expect(await conclave(['review', 'mian..HEAD'], { cwd })).toMatchObject({
    code: 2,
    stderr:
      'conclave: "mian" is not a branch, tag or commit of this repository. Did you mean "main"?\n',
  });
  expect(await conclave(['review'], { cwd, environment: { PATH: cwd } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^conclave: git was not found.*\n$/),
  });
});

test('help goes to standard output and names the exit codes', async () => {
  const stdout = expect.stringContaining('Exit codes: 0 passed');
  expect(await conclave(['review', '--help'])).toEqual({ code: 0, stdout, stderr: '' });
});
