import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseNote } from '../../src/knowledge/note.js';
import { addOccurrence } from '../../src/knowledge/patterns.js';
import { panel } from '../support/panel-script.js';
import { conclave } from '../support/command-line.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { lines, review } from '../support/review.js';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const FILE = 'src/average.js';
const SECRET = `ghp_${'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6'}`;
const CURED = { [FILE]: AVERAGE[FILE].replace('values.length;', '(values.length || 1);') };
const NOTE = 'docs/solutions/empty-list.md';
const PROBLEM = [
  'title: Division by zero on an empty list',
  'symptoms: [An empty list makes the divisor zero and the result NaN]',
];
const SOLVED = lines(
  '---',
  ...PROBLEM,
  'owner: {team: 1}',
  '---',
  '## Solution',
  `An average is total / values.length, so guard the length of values. ${SECRET}`,
);
const UNRELATED = lines('# Certificates expire', 'Renew the wildcard certificate in March.');
const dismissal = (path: string, format = 1) =>
  lines(
    '---',
    `conclave_format: ${format}`,
    'kind: dismissal',
    ...PROBLEM,
    `paths: ['${path}']`,
    'reason: Callers check.',
    '---',
  );

test('only a note of the base that bears on the change is shown, masked, and linked', async () => {
  const scenario = await startScenario({
    base: { [NOTE]: SOLVED, 'docs/solutions/certificates.md': UNRELATED },
    change: { ...AVERAGE, 'docs/solutions/own.md': dismissal(FILE) },
    opinions: { correctness: [averageFinding()] },
  });
  const { report } = await scenario.review();
  const { text } = scenario.model.requests.find(({ schemaName }) => schemaName === 'findings')!;
  expect(text).toContain('guard the length of values. [masked-secret]');
  expect(text).not.toContain('wildcard');
  const link = `/blob/${scenario.repository.git('rev-parse', 'main').trim()}/${NOTE})`;
  expect(report!.findings[0]!.knownPattern?.path).toBe(NOTE);
  expect(scenario.summary).toContain(link);
  expect(scenario.pullRequest.reviewComments[0]!.body).toContain(link);
});

test('a learned note is no known pattern for another defect of its file', async () => {
  const other = averageFinding({
    line: 2,
    quote: 'values.reduce((sum, value) => sum + value, 0);',
    title: 'Strings are concatenated',
    why: 'A text entry turns the total into a string, and the average is NaN.',
  });
  const { report } = await review({
    base: { [NOTE]: lines('---', ...PROBLEM, 'finding: abc234', `paths: [${FILE}]`, '---') },
    head: AVERAGE,
    script: panel({ correctness: [averageFinding(), other] }),
  });
  expect(report.findings.map(({ knownPattern }) => knownPattern?.path)).toEqual([undefined, NOTE]);
});

test.each([
  ['its folder', dismissal('src/**'), 'P1', ['learned']],
  ['a P0', dismissal('src/**'), 'P0', []],
  ['another path', dismissal('lib'), 'P1', []],
  ['a newer format', dismissal(FILE, 2), 'P1', []],
])('a dismissal note and %s', async (_, note, severity, stages) => {
  const { report, panelRequests } = await review({
    base: { [NOTE]: note },
    head: AVERAGE,
    script: panel({ correctness: [averageFinding({ severity })] }),
  });
  expect(report.removed.map(({ stage }) => stage)).toEqual(stages);
  expect(report.findings).toHaveLength(1 - stages.length);
  expect(panelRequests[0]!.text).not.toMatch(/<notes-|divisor/);
});

test('a dismissal takes loosely similar wording only on the code that was dismissed', async () => {
  const title = 'Strings in the list are concatenated';
  const why = 'A text entry turns the total into a string, and the result is NaN.';
  const script = panel({ correctness: [averageFinding({ title, why })] });
  const findingsWith = async (note: string) =>
    (await review({ base: { [NOTE]: note }, head: AVERAGE, script })).report.findings;
  const [kept] = await findingsWith(dismissal(FILE));
  expect(kept?.title).toBe(title);
  const ofThisCode = dismissal(FILE).replace('kind:', `finding: ${kept?.id}\nkind:`);
  expect(await findingsWith(ofThisCode)).toEqual([]);
});

test("a recurrence extends its entry, and keeps a person's bytes", () => {
  const [first, second, third] = ['a', 'b', 'c'].map((name) =>
    parseNote(`docs/solutions/${name}.md`, `# ${name}`),
  );
  const twice = addOccurrence(Buffer.from('\uFEFFOurs\r\n'), second!, [first!]);
  const edited = Buffer.concat([twice, Buffer.from('\r\nA remark\r\n')]);
  expect(addOccurrence(edited, third!, [first!, second!]).toString()).toBe(
    '\uFEFFOurs\r\n\r\n## b\r\n\r\n- [a](a.md)\r\n- [b](b.md)\r\n- [c](c.md)\r\n\r\nA remark\r\n',
  );
});

test('/review learn gathers notes in one pull request, once each', async () => {
  const naming = averageFinding({
    file: 'src/other.js',
    title: 'Floating point drift in the sum',
    why: 'Adding many small amounts loses precision.',
  });
  const scenario = await startScenario({
    base: { [NOTE]: SOLVED },
    change: { ...AVERAGE, 'src/other.js': AVERAGE[FILE] },
    settings: 'allow_writes: true\n',
    opinions: { correctness: [averageFinding(), naming] },
  });
  scenario.github.app.permissions.contents = 'write';
  const [fixed, dismissed] = (await scenario.review()).report!.findings.map(({ id }) => id);
  await scenario.command(`/review learn ${fixed}`);
  expect(scenario.replies.at(-1)).toContain('still open');

  scenario.push(CURED);
  const empty = {
    problem: '',
    symptoms: '',
    what_did_not_work: '',
    solution: '',
    why_it_works: '',
  };
  scenario.opinions = {
    resolution: {
      json: { findings: [{ id: fixed, status: 'resolved', reason: 'It is guarded.' }] },
    },
    note: { json: { ...empty, prevention: `Test the empty list. ${SECRET}` } },
  };
  await scenario.review('synchronize');
  await scenario.command('/review learn');
  await scenario.command(`/review dismiss ${dismissed} Amounts are integers.`);
  await scenario.command('/review learn');
  const branch = `conclave/learn-${scenario.pullRequest.number}`;
  const tip = scenario.repository.git('rev-parse', branch);
  await scenario.command('/review learn');

  expect(scenario.replies.at(-1)).toContain('Already learned');
  expect(scenario.repository.git('rev-parse', branch)).toBe(tip);
  expect(scenario.github.pullRequests).toHaveLength(2);
  expect(scenario.model.requests.filter(({ schemaName }) => schemaName === 'note')).toHaveLength(1);
  const added = scenario.repository.git('diff', 'main', branch);
  expect(added).toContain('+Test the empty list.');
  expect(added).toContain('+It is guarded.');
  expect(added).toContain('(../empty-list.md)');
  expect(added).toContain('+++ b/docs/solutions/patterns.md');
  expect(added).toContain('+reason: Amounts are integers.');
  expect(added).not.toContain(SECRET);
});

async function savedReview(severity = 'P1') {
  const script = panel({ correctness: [averageFinding({ severity })] });
  const { report } = await review({ head: AVERAGE, script });
  const repository = new TestRepository(AVERAGE);
  const from = join(temporaryFolder(), 'report.json');
  writeFileSync(
    from,
    JSON.stringify({ ...report, head: repository.git('rev-parse', 'HEAD').trim() }),
  );
  const learn = (...rest: string[]) =>
    conclave(['learn', report.findings[0]!.id, '--from', from, ...rest], { cwd: repository.path });
  return { repository, learn };
}

test('conclave learn writes a plain note from the real fix, and keeps edits to it', async () => {
  const { repository, learn } = await savedReview();
  expect(await learn()).toMatchObject({ code: 2, stderr: expect.stringContaining('still open') });
  repository.write(CURED);
  const path = join(repository.path, /Wrote (.*)/.exec((await learn()).stdout)![1]!);
  const note = readFileSync(path, 'utf8');
  expect(note).toContain('+  return total / (values.length || 1);');
  expect(note).toContain('## What did not work\n\nNot recorded.');
  expect(existsSync(join(repository.path, 'docs/solutions/patterns.md'))).toBe(false);
  writeFileSync(path, 'Rewritten');
  expect((await learn()).stdout).toContain('Already learned');
  expect(readFileSync(path, 'utf8')).toBe('Rewritten');
});

test('a dismissal that conclave learn wrote silences the next review', async () => {
  const { repository, learn } = await savedReview();
  const path = /Wrote (.*)/.exec((await learn('--dismiss', 'Callers check.')).stdout)![1]!;
  const { report } = await review({
    base: { [path]: readFileSync(join(repository.path, path), 'utf8') },
    head: AVERAGE,
    script: panel({ correctness: [averageFinding({ title: 'Empty list divides by zero' })] }),
  });
  expect(report.removed).toMatchObject([{ stage: 'learned', reason: `dismissed in ${path}` }]);
});

test('conclave learn neither dismisses a P0 nor writes through a link', async () => {
  const { repository, learn } = await savedReview('P0');
  expect((await learn('--dismiss', 'No.')).stderr).toContain('never silences a P0');
  const outside = temporaryFolder();
  mkdirSync(join(repository.path, 'docs'));
  symlinkSync(outside, join(repository.path, 'docs/solutions'));
  repository.write(CURED);
  expect((await learn()).stderr).toContain('symbolic link');
  expect(readdirSync(outside)).toEqual([]);
});
