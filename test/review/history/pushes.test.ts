import { rmSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { modelFinding, personaOf } from '../../support/panel-script.js';
import { startScenario } from '../../support/scenario.js';
import {
  around,
  blockOf,
  DIVISION,
  filesWith,
  filler,
  INJECTION,
  judging,
  reviewAgain,
  ROUNDING,
  spotting,
  text,
  threadOn,
  TIMEOUT,
} from './shop.js';

const NOTE = { 'src/notes/note.js': 'export const note = 1;\n' };
const DOWN = { status: 400 };

describe('what is read again', () => {
  it("is only the author's change, after a push, a rebase, a squash or a merge", async () => {
    const shared = (top: string, bottom: string[]) => ({
      'src/shared.js': text(top, filler('kept'), bottom),
    });
    const [guard, charge, log] = ['if (!user) deny();', 'charge(user);', 'log(user);'];
    const scenario = await startScenario({
      base: shared('start(1);', []),
      change: { ...shared('start(1);', [guard, charge, log]), ...filesWith(INJECTION) },
      opinions: { correctness: spotting(INJECTION), resolution: judging({}) },
    });
    const { repository } = scenario;
    const bringIn = (top: string, ...command: string[]) => {
      scenario.push({ ...shared(top, []), 'src/other.js': `${top}\n` }, 'main');
      repository.switchTo('feature').git(...command, 'main');
    };
    await scenario.review();

    bringIn('start(2);\nprepare();', 'rebase');
    expect((await reviewAgain(scenario)).requests).toEqual([]);
    expect(scenario.gate()?.state).toBe('failure');

    scenario.push(NOTE);
    repository.git('reset', '--soft', 'main');
    repository.commit({}, 'Squashed');
    expect((await reviewAgain(scenario)).changes).toEqual(['+export const note = 1;']);

    bringIn('start(3);', 'merge');
    scenario.push(shared('start(3);', [charge, log, guard]));
    const moved = await reviewAgain(scenario);
    expect(moved.changes).toEqual([`-${guard}`, `+${guard}`]);
    expect(moved.report.files.map(({ coverage }) => coverage)).toEqual(Array(3).fill('reviewed'));

    scenario.push(shared('start(3);', [charge, log]));
    const why = 'Anyone can now be charged. Put the check back.';
    const title = 'The check of the user is gone';
    scenario.opinions.correctness = [
      modelFinding({ file: 'src/shared.js', line: 14, quote: guard, title, why }),
    ];
    const removed = await reviewAgain(scenario);
    expect(removed.changes).toEqual([`-${guard}`]);
    expect(removed.report.findings.map(({ title }) => title)).toEqual([INJECTION.title, title]);
    expect(scenario.anchors).toEqual(['src/orders/search.js:11', 'src/shared.js:13']);
  });

  it('includes what was left unread or unverified, and all after a change of settings', async () => {
    const scenario = await startScenario({
      change: filesWith(INJECTION),
      opinions: { '*': DOWN },
    });
    await scenario.review();
    scenario.push(NOTE);
    scenario.opinions = { correctness: spotting(INJECTION), verdict: DOWN };
    const unverified = await reviewAgain(scenario);
    expect(unverified.paths).toEqual(['src/notes/note.js', INJECTION.file]);
    expect(unverified.report.status).toBe('partial');
    expect(scenario.anchors).toEqual([]);

    delete scenario.opinions.verdict;
    const verified = await reviewAgain(scenario);
    expect(verified.requests.map(({ schemaName }) => schemaName)).toEqual(['verdict']);
    expect(verified.report).toMatchObject({ status: 'complete', verdict: 'not-ready' });
    expect(scenario.anchors).toEqual([`${INJECTION.file}:11`]);

    scenario.push({ '.github/conclave.yml': 'language: German\n' }, 'main');
    expect((await reviewAgain(scenario)).paths).toEqual(unverified.paths);
    expect(scenario.anchors).toHaveLength(1);
  });

  it('includes a file that a rename turns into another kind', async () => {
    const change = { 'notes.md': 'run(input);\n', 'examples/job.yml': 'on: push\n', ...NOTE };
    const scenario = await startScenario({ change });
    await scenario.review();
    scenario.push({
      ...Object.fromEntries(Object.keys(change).map((path) => [path, null])),
      'src/run.js': change['notes.md'],
      '.github/workflows/job.yml': change['examples/job.yml'],
      'src/note.js': NOTE['src/notes/note.js'],
    });
    expect((await reviewAgain(scenario)).paths).toEqual([
      '.github/workflows/job.yml',
      'src/run.js',
    ]);
  });

  it('is everything once the old commits are gone, and a renamed file fixes nothing', async () => {
    const scenario = await startScenario({
      change: { ...filesWith(INJECTION), ...NOTE },
      // The fake cannot place a thread whose commit is gone.
      settings: 'inline: { max: 0 }',
      opinions: { correctness: spotting(INJECTION), resolution: judging({}) },
    });
    const [{ id }] = (await reviewAgain(scenario)).report.findings;
    const { repository } = scenario;
    repository.git('mv', INJECTION.file, 'src/orders/find.js');
    repository.git('commit', '--amend', '--message', 'Rewritten');
    repository.git('reflog', 'expire', '--expire=now', '--all');
    repository.git('prune', '--expire=now');
    rmSync(scenario.cacheFolder, { recursive: true });
    scenario.restart();
    scenario.opinions.correctness = [];

    const { paths, report } = await reviewAgain(scenario);
    expect(paths).toEqual(['src/notes/note.js', 'src/orders/find.js']);
    expect(report.findings).toMatchObject([{ id, file: 'src/orders/find.js', blocking: true }]);
  });
});

describe('earlier findings', () => {
  it('are fixed, partly fixed, open or found again, and their threads say so', async () => {
    const all = spotting(INJECTION, DIVISION, ROUNDING, TIMEOUT);
    const scenario = await startScenario({
      change: filesWith(INJECTION, DIVISION, ROUNDING),
      opinions: { correctness: all },
    });
    scenario.github.app.permissions.contents = 'write';
    const first = await reviewAgain(scenario);

    scenario.push({
      [INJECTION.file]: around('export const search = (db, term) => db.query(BY_NAME, [term]);'),
      [DIVISION.file]: around('export const mean = (total, count) => count && total / count;'),
      [ROUNDING.file]: around('export const tax = (price) => Math.ceil(price * 0.2);'),
      ...filesWith(TIMEOUT),
    });
    scenario.opinions.resolution = judging({
      [INJECTION.title]: 'resolved',
      [DIVISION.title]: 'resolved',
    });
    await reviewAgain(scenario);
    expect(scenario.summary).toMatch(/\n### .*\n\n\*\*2 of 3 fixed, 1 new\*\* since `\w{7}`\n/);
    expect(scenario.gate()?.state).toBe('success');
    expect(threadOn(scenario, INJECTION)).toEqual({
      isResolved: true,
      text: expect.stringMatching(/^> \*\*Fixed\*\* as of `\w{7}`. Line 11 now handles it.\n\n/),
    });
    expect(threadOn(scenario, ROUNDING).isResolved).toBe(false);

    scenario.repository.git('commit', '--amend', '--message', 'Reworded');
    expect((await reviewAgain(scenario)).requests).toEqual([]);
    expect(scenario.summary).toContain('2 of 3 fixed, 1 new');

    scenario.push({
      ...filesWith(INJECTION),
      [ROUNDING.file]: around('export const tax = (price) => Math.round(price * 0.2);'),
      [TIMEOUT.file]: text(filler('above'), filler('below'), TIMEOUT.quote),
    });
    scenario.opinions.resolution = judging({
      [ROUNDING.title]: 'partly-resolved',
      [TIMEOUT.title]: 'resolved',
    });
    const { report } = await reviewAgain(scenario);
    expect(report.findings).toMatchObject([
      { id: first.report.findings[0].id, blocking: true },
      { title: TIMEOUT.title, line: 21, standing: 'open' },
      { title: ROUNDING.title, standing: 'partly-resolved' },
    ]);
    expect(scenario.summary).toContain('0 of 2 fixed, 1 partly, 1 new');
    expect(threadOn(scenario, INJECTION).isResolved).toBe(false);
    expect(threadOn(scenario, INJECTION).text).toMatch(/^> \*\*Found again\*\* .*\n\n\*\*P0/);
    expect(threadOn(scenario, ROUNDING).text).toMatch(/^> \*\*Partly fixed.*Refunds still/);
    expect(scenario.pullRequest.threads).toHaveLength(4);
    expect(scenario.warnings).toEqual([]);
  });

  it('keep their ids, and close on evidence: not by hand, and not on silence', async () => {
    const scenario = await startScenario({
      as: 'action',
      change: filesWith(INJECTION),
      opinions: { correctness: [INJECTION] },
    });
    const [{ id }] = (await reviewAgain(scenario)).report.findings;
    const [thread] = scenario.pullRequest.threads;
    thread.isResolved = true;

    const file = 'src/orders/find.js';
    const title = 'SQL injection through the search term';
    scenario.push({ [INJECTION.file]: null, [file]: `// Orders.\n${around(INJECTION.quote)}` });
    scenario.opinions = { correctness: [{ ...INJECTION, file, title }] };
    const renamed = await reviewAgain(scenario);
    expect(renamed.changes).toEqual(['+// Orders.']);
    expect(renamed.report.findings).toMatchObject([{ id, file, line: 12 }]);
    expect(scenario.gate()?.state).toBe('failure');

    thread.isResolved = false;
    scenario.push({ [file]: around('export const search = (db, term) => db.find(term);') });
    scenario.opinions = { resolution: DOWN };
    await reviewAgain(scenario);
    expect(scenario.summary).toContain('(not checked again since the push)');
    expect(scenario.gate()?.state).toBe('failure');

    scenario.opinions = { resolution: judging({ [INJECTION.title]: 'resolved' }) };
    expect((await reviewAgain(scenario)).asked('findings')).toEqual([]);
    expect(scenario.gate()?.state).toBe('success');
    expect(threadOn(scenario, INJECTION).text).toMatch(/^> \*\*Fixed/);
    expect(scenario.pullRequest.threads).toMatchObject([{ isResolved: false }]);
    expect(scenario.warnings).toEqual([]);
  });

  it('are joined by new ones only where the push can be the cause', async () => {
    const guard = 'assert(count > 0);';
    const old = { ...TIMEOUT, pre_existing: true };
    const mean = (top: string[]) => ({ [DIVISION.file]: text(top) + around(DIVISION.quote) });
    const scenario = await startScenario({
      base: filesWith(TIMEOUT),
      change: { ...mean(['start();', 'debugger;', guard]), ...filesWith(ROUNDING, INJECTION) },
      opinions: { correctness: [old, INJECTION], verdict: verdict('uncertain') },
    });
    await scenario.review();
    scenario.push({
      ...mean(['start();']),
      'src/rates/index.js': 'export {};\n',
      [INJECTION.file]: around(`${INJECTION.quote}\nroute('/search', search);`),
    });
    scenario.opinions = { correctness: [DIVISION, ROUNDING, INJECTION] };
    const { report } = await reviewAgain(scenario);
    expect(report.findings).toMatchObject([
      { title: INJECTION.title, blocking: true },
      { title: DIVISION.title },
    ]);
    expect(report.removed).toMatchObject([{ stage: 'untouched', title: ROUNDING.title }]);
    expect(report.sinceLast?.fixed).toMatchObject([{ reason: 'The rule no longer finds it.' }]);
    expect(report.preExisting).toMatchObject([{ title: TIMEOUT.title }]);
  });

  it('are not overwritten by a slower review of an older head', async () => {
    const scenario = await startScenario({ change: filesWith(INJECTION) });
    scenario.opinions.correctness = async () => {
      scenario.opinions = {};
      scenario.push({ [INJECTION.file]: null, ...NOTE });
      await scenario.review('synchronize');
      return [INJECTION];
    };
    const { report } = await scenario.review();
    expect(report?.verdict).toBe('not-ready');
    expect(scenario.summary).toContain('Ready: no findings');
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.anchors).toEqual([]);
  });
});

it('a deleted, damaged or newer marker leads to a full review and no second thread', async () => {
  const scenario = await startScenario({
    change: filesWith(INJECTION, DIVISION),
    opinions: { correctness: [INJECTION, DIVISION] },
  });
  const { pullRequest } = scenario;
  const idsIn = ({ report }: Awaited<ReturnType<typeof reviewAgain>>) =>
    report.findings.map(({ id }) => id);
  const ids = idsIn(await reviewAgain(scenario));
  const rewrite = (pattern: RegExp, replacement: string) => {
    for (const comment of [...pullRequest.comments, pullRequest.threads[0].comments[0]]) {
      comment.body = comment.body.replace(pattern, replacement);
    }
  };
  const file = 'src/prices/average.js';
  const mishaps = [
    () => rewrite(/:1 .{12}/, ':1 '),
    () => rewrite(/:1 /, ':2 '),
    () => {
      pullRequest.comments = [];
      scenario.push({ [DIVISION.file]: null, [file]: around(DIVISION.quote) });
      scenario.opinions = { correctness: [INJECTION, { ...DIVISION, file }] };
    },
  ];
  for (const mishap of mishaps) {
    mishap();
    const again = await reviewAgain(scenario);
    expect(again.paths).toHaveLength(2);
    expect(idsIn(again)).toEqual(ids);
    expect(pullRequest.threads).toHaveLength(2);
    expect(scenario.summary).toMatch(/^<!-- conclave:summary:1 /);
    expect(scenario.gate()?.state).toBe('failure');
  }
});

it("people's requests are followed up with a link, and their points not repeated", async () => {
  const scenario = await startScenario({
    change: { ...filesWith(INJECTION, DIVISION, ROUNDING, TIMEOUT), ...NOTE },
  });
  const { pullRequest } = scenario;
  const say = (path: string, body: string, author = 'maintainer') =>
    pullRequest.addThread({ author, path, line: path in NOTE ? 1 : 11, body });
  for (let count = 0; count < 100; count++) say(ROUNDING.file, 'Looks good, thanks!');
  const request = say(TIMEOUT.file, 'Please give this request a deadline.');
  pullRequest.addReply(request, { author: 'author', body: 'Done.' });
  say(ROUNDING.file, '请四舍五入');
  say(DIVISION.file, 'This divides by zero for an empty list, so the result is NaN.');
  say(INJECTION.file, `Own note. ${INJECTION.title}. ${INJECTION.why}`, 'author');
  say(ROUNDING.file, 'Coverage fell here.', 'coverage[bot]');
  say('src/notes/note.js', 'Rename this constant.');
  pullRequest.addComment({ body: '/review help' });
  pullRequest.addComment({ body: `In tax.js: ${ROUNDING.title}. ${ROUNDING.why}` });
  scenario.push({ 'src/notes/note.js': null });
  scenario.opinions = {
    correctness: [INJECTION, DIVISION, ROUNDING],
    'previous-comments': ({ text }) => [
      { ...TIMEOUT, why: `${/^(comment-\d+)\n.*deadline/m.exec(text)?.[1]}: ${TIMEOUT.why}` },
      { ...TIMEOUT, quote: 'export const above0 = 0;', title: 'Unused', why: 'Nobody asked.' },
    ],
  };

  const { report, asked } = await reviewAgain(scenario);
  const readers = asked('findings').filter((each) => blockOf('comments', each) !== '');
  expect(readers.map(personaOf)).toEqual(['previous-comments']);
  const shown = blockOf('comments', readers[0]);
  expect(shown).toMatch(/a deadline\.\nauthor: Done\.\nThe code then:.*The code now:/s);
  expect(shown).toContain('请四舍五入');
  expect(shown).not.toMatch(/Looks good|Own note|Coverage|Rename this|\/review/);

  expect(report.findings).toMatchObject([
    { title: INJECTION.title, blocking: true, references: [{ kind: 'repeat' }] },
    { title: TIMEOUT.title, why: TIMEOUT.why },
  ]);
  const stages = report.removed.map(({ stage }) => stage);
  expect(stages.sort()).toEqual(['already-said', 'already-said', 'ungrounded']);
  const own = pullRequest.reviewComments.filter(({ author }) => author === scenario.login);
  const link = `[asked by maintainer](${pullRequest.url}#discussion_r${request.comments[0].id})`;
  expect(own).toMatchObject([{ path: TIMEOUT.file, body: expect.stringContaining(link) }]);
});

function verdict(verdict: string) {
  return { json: { verdict, reason: 'It depends on the caller.' } };
}
