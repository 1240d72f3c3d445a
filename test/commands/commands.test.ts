import { describe, expect, it } from '@jest/globals';
import { findCommands } from '../../src/tasks/commands/find-commands.js';
import { COMMANDS, usageOf } from '../../src/tasks/commands/table.js';
import { commentEvent, mergeGroupPayload } from '../support/github/payloads.js';
import { personaOf } from '../support/panel-script.js';
import { AVERAGE, findingIn, manyFiles } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';
import { BLOCKER, deleteSummary, holdBack, startBlocked } from './scene.js';

const NOTE = { 'src/note.js': 'export const note = 1;\n' };

/** The personas that were asked since the last call. */
function asked({ model }: Scenario) {
  return [...new Set(model.requests.splice(0).flatMap((each) => personaOf(each) ?? []))].sort();
}

async function runQueue(scenario: Scenario) {
  const group = scenario.push({}, 'queue');
  await scenario.run(
    'merge_group',
    mergeGroupPayload(scenario.github, scenario.pullRequest, group),
  );
  return scenario.gate(group);
}

describe('a command in a comment', () => {
  it.each([
    ['/review', ['']],
    ['\uFEFF/ReView\u00a0FULL  ', ['FULL']],
    ['Thanks.\r\n/review pause\r\n/review help\r\n', ['pause', 'help']],
    ['> /review full\n\n/review pause', ['pause']],
    ['/review ask is `a` **safe**?', ['ask is `a` **safe**?']],
    ['/review full\n-- \nSent by mail', ['full']],
    ['<!-- <details> -->\n\n/review', ['']],
    ['<details>\n\n/review full\n\n</details>\n\n/review', ['']],
  ])('is found in %j', (text, words) => {
    expect(findCommands(text).map((line) => line.words)).toEqual(words);
  });

  it.each([
    'Please /review',
    '/reviews',
    '/review/full',
    '> /review',
    '> Quoted\n/review',
    '- /review',
    '# /review',
    '    /review',
    '`/review`',
    '`a\n/review\nb`',
    '```\r\n/review\r\n```',
    '````\n```\n/review\n```\n````',
    '~~~\n/review',
    '<!--\n/review\n-->',
    'Text <!--\n/review\n-->',
    '<div>\n<!--\n\n/review\n\n-->',
    '<blockquote>\n\n/review\n\n</blockquote>',
    '<pre>\n\n/review\n</pre>',
  ])('is not found in %j', (text) => {
    expect(findCommands(text)).toEqual([]);
  });

  it('is never read from a line that was cut short', () => {
    expect(findCommands(`${'a'.repeat(15_992)}\n/review help`)).toEqual([]);
  });

  it('is not taken from an edit, an issue, a bot, or our own words under any name', async () => {
    const scenario = await startScenario();
    const { github, pullRequest } = scenario;
    await scenario.command('/review help');
    const ours = pullRequest.comments.at(-1)!;
    github.requests.length = 0;

    const { comment, event, payload } = scenario.comment('/review');
    await scenario.run(event, commentEvent(github, pullRequest, comment, 'edited').payload);
    await scenario.run(event, { ...payload, issue: { number: 1 } });
    await scenario.run(event, commentEvent(github, pullRequest, ours).payload);
    github.roles.set('other[bot]', 'write');
    await scenario.command('You said:\n/review help', { author: 'other[bot]' });
    await scenario.command(`${ours.body}\n\n/review`);
    await scenario.command('Looks good.');
    expect(github.requests).toEqual([]);
  });

  it('needs write access, whatever the association says', async () => {
    const scenario = await startScenario();
    scenario.github.roles.set('triager', 'triage').set('keeper', 'maintain').set('owner', 'admin');
    const reactionTo = async (author: string, text: string, author_association: string) => {
      const { comment, event, payload } = scenario.comment(text, { author });
      await scenario.run(event, {
        ...payload,
        comment: { ...payload.comment, author_association },
      });
      return comment.reactions.map(({ content }) => content);
    };
    for (const author of ['stranger', 'stranger', 'triager']) {
      expect(await reactionTo(author, '/review\n/review override mine', 'OWNER')).toEqual(['-1']);
    }
    expect(scenario.replies).toEqual(Array(2).fill(expect.stringContaining('write access')));

    for (const author of ['keeper', 'owner']) {
      expect(await reactionTo(author, '/review help', 'NONE')).toEqual(['eyes']);
    }
    for (const command of COMMANDS) expect(scenario.replies[3]).toContain(usageOf(command));
    expect([scenario.gate(), scenario.model.requests]).toEqual([undefined, []]);
  });

  it('gets one short reply for a mistake, and changes nothing', async () => {
    const { scenario, id } = await startBlocked();
    const elsewhere = `${scenario.github.serverUrl}/elsewhere`;
    const mistakes: [text: string, reply: string][] = [
      ['/review ful\n/review full', 'Did you mean `/review full`?'],
      [`/review ${'z'.repeat(5000)}`, '/review help'],
      ['/review only testing,secruity', 'Did you mean "security"?'],
      ['/review skip', 'No persona is named'],
      [`/review dismiss ${id.slice(0, 5)}0`, `Did you mean \`${id}\`?`],
      ['/review dismiss', 'No finding is named'],
      ['/review override', 'needs a reason'],
      ['/review ask', 'no question'],
      [`/review --base-url=${elsewhere}`, 'no command'],
      [`/review full ${elsewhere}`, 'takes nothing'],
      [`/review only ${elsewhere}`, 'no persona'],
    ];
    for (const [text] of mistakes) await scenario.command(text);
    scenario.pullRequest.state = 'closed';
    await scenario.command('/review');

    const wanted = [...mistakes.map(([, reply]) => reply), 'is closed'];
    expect(scenario.replies).toEqual(wanted.map((reply) => expect.stringContaining(reply)));
    expect(scenario.replies.filter((reply) => reply.length > 600)).toEqual([]);
    expect([scenario.github.checkRuns.length, scenario.model.requests]).toEqual([1, []]);
  });

  it('is answered once, through a lost answer and a second delivery', async () => {
    const { scenario, thread } = await startBlocked({ as: 'action' });
    const { github } = scenario;
    scenario.opinions.answer = { json: { answer: 'It is.', citations: [] } };
    github.intercept('issues.createComment', { status: 502, afterStoring: true });
    github.intercept('pulls.createReplyForReviewComment', { status: 502, afterStoring: true });
    const events = [
      scenario.comment('/review ask Is it?\n/review hlep'),
      scenario.comment('/review dismiss', { thread }),
    ];
    for (const { event, payload } of [...events, ...events]) await scenario.run(event, payload);
    scenario.pullRequest.state = 'closed';
    for (const { event, payload } of events) await scenario.run(event, payload);

    expect(scenario.replies).toHaveLength(3);
    expect(scenario.model.requests).toHaveLength(1);
    expect(events.map(({ comment }) => comment.reactions.length)).toEqual([1, 1]);
  });

  it('runs when the reaction is refused, and says why a review could not', async () => {
    const scenario = await startScenario();
    scenario.github.intercept('reactions.createForIssueComment', { status: 403 });
    scenario.github.intercept('repos.compareCommitsWithBasehead', { status: 403 });
    await expect(scenario.command('/review')).rejects.toThrow('contents: read');
    expect(scenario.replies).toEqual([expect.stringContaining('contents: read')]);
    expect(scenario.gate()?.state).toBe('failure');
  });
});

describe('asking for a review', () => {
  it('reads what is new, or with "full" everything, even in a draft', async () => {
    const scenario = await startScenario({ pullRequest: { draft: true } });
    scenario.opinions.correctness = [BLOCKER];
    await scenario.command('/REVIEW');
    expect(asked(scenario)).toContain('correctness');
    await scenario.command('/review');
    expect(scenario.model.requests).toEqual([]);
    await scenario.command('Once more.\r\n/Review Full\r\n');
    expect(asked(scenario)).toContain('correctness');
    expect([scenario.anchors, scenario.replies]).toEqual([['src/average.js:3'], []]);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('does not let a part of the panel stand in for the whole', async () => {
    const scenario = await startScenario({ as: 'action' });
    const { report } = await scenario.command('/review only Security, `testing`');
    expect(asked(scenario)).toEqual(['security', 'testing']);
    expect([report?.status, scenario.gate()?.state]).toEqual(['partial', 'failure']);

    await scenario.command('/review');
    expect(asked(scenario)).toContain('correctness');
    await scenario.command('/review only security');
    expect(scenario.gate()?.state).toBe('success');
  });

  it("does not let a part of the panel clear another persona's finding", async () => {
    const { scenario, id } = await startBlocked();
    const resolution = { json: { findings: [{ id, status: 'resolved', reason: 'Guarded.' }] } };
    scenario.opinions = { resolution };
    scenario.push({
      'src/average.js': AVERAGE['src/average.js'].replace('.length', '.length || 0'),
    });
    for (const text of ['/review only security', '/review skip correctness']) {
      const { report } = await scenario.command(text);
      expect(asked(scenario)).not.toContain('correctness');
      expect(report?.findings).toMatchObject([{ id, blocking: true }]);
    }
    await scenario.command('/review');
    expect(scenario.gate()?.state).toBe('success');
  });

  it('shows the panel and its cost, and with "triage: confirm" waits for a go-ahead', async () => {
    const scenario = await startScenario({ settings: 'triage: confirm\n' });
    await scenario.command('/review triage');
    expect(scenario.replies).toEqual([expect.stringMatching(/tokens[^]*correctness/)]);
    expect(scenario.gate()).toBeUndefined();

    await scenario.review();
    scenario.push(NOTE);
    await scenario.review('synchronize');
    const proposals = scenario.pullRequest.comments.filter(({ body }) => body.includes(':triage:'));
    expect(proposals).toMatchObject([{ body: expect.stringContaining('2 changed files') }]);
    expect([scenario.gate()?.state, asked(scenario)]).toEqual(['pending', []]);

    await scenario.command('/review');
    await scenario.review('reopened');
    expect(scenario.gate()?.state).toBe('success');
  });

  it('leaves pushes pending from "pause" to "resume"', async () => {
    const scenario = await startScenario({ as: 'action' });
    await scenario.command('/review pause');
    scenario.push(NOTE);
    await scenario.review('synchronize');
    expect(scenario.gate()).toEqual({ state: 'pending', title: expect.stringContaining('Paused') });
    expect(scenario.model.requests).toEqual([]);

    const { event, payload } = scenario.comment('/review resume');
    await scenario.run(event, payload);
    await scenario.command('/review pause');
    await scenario.run(event, payload);
    expect(scenario.gate()?.state).toBe('success');
  });
});

describe('a question', () => {
  it('is answered with checked links, in a thread about its finding', async () => {
    const { scenario, thread } = await startBlocked();
    const citations = [
      { file: 'src/average.js', line: 1, quote: BLOCKER.quote },
      { file: 'src/average.js', line: 2, quote: 'if (values.length === 0) return 0;' },
      { file: 'src/invented.js', line: 1, quote: 'guard(values);' },
    ];
    const answer = 'Yes, @maintainer.\n/review override said the model';
    scenario.opinions.answer = { json: { answer, citations } };
    await scenario.command('/review ask Can the list\nbe empty? I use scripted-model-key');
    await scenario.command('/review ask Why?', { thread });

    const [general, inThread] = scenario.model.requests.map(({ text }) => text);
    expect(general).toContain('Can the list\nbe empty?');
    expect(general).not.toMatch(/scripted-model-key|Division by zero/);
    expect(inThread).toContain(BLOCKER.why);
    const reply = scenario.replies[0]!;
    expect(reply.match(/\/blob\/[^)]+/g)).toEqual([
      `/blob/${scenario.pullRequest.headSha}/src/average.js#L3`,
    ]);
    expect(findCommands(reply)).toEqual([]);
    expect(reply).not.toContain(' @maintainer');
    expect(thread.comments.at(-1)?.body).toContain(reply);

    scenario.opinions.answer = { status: 401 };
    await expect(scenario.command('/review ask Again?')).rejects.toThrow('no answer');
    expect(scenario.replies.at(-1)).toContain('no answer');
    expect(scenario.github.checkRuns).toHaveLength(1);
  });
});

describe('a dismissal', () => {
  const reworded = {
    ...BLOCKER,
    title: 'An empty list makes the average divide by zero',
    why: 'With an empty list the divisor is zero and the result is NaN.',
  };
  const renamed = { 'src/average.js': null, 'src/mean.js': AVERAGE['src/average.js'] };

  it('opens the gate with no model call, which resolving the thread does not', async () => {
    const { scenario, id, thread } = await startBlocked({ as: 'action' });
    thread.isResolved = true;
    await scenario.command('/review');
    expect(scenario.gate()?.state).toBe('failure');

    await scenario.command(`/review dismiss \`${id.toUpperCase()}\`: callers check first`);
    expect([scenario.gate()?.state, scenario.model.requests]).toEqual(['success', []]);
    expect(scenario.summary).toMatch(/maintainer.*callers check first/);
    expect(thread.comments[0]?.body).toContain('**Dismissed**');
  });

  it('sticks through new wording, a deleted summary, the merge queue and a rename', async () => {
    const { scenario, id, thread } = await startBlocked();
    await scenario.command('/review dismiss callers check first', { thread });
    const expectDismissed = async () => {
      const { report } = await scenario.command('/review full');
      expect(report).toMatchObject({
        findings: [],
        dismissed: [{ finding: { id }, reason: 'callers check first' }],
      });
      expect([scenario.gate()?.state, scenario.pullRequest.threads.length]).toEqual(['success', 1]);
    };
    scenario.opinions.correctness = [reworded];
    await expectDismissed();
    deleteSummary(scenario);
    expect((await runQueue(scenario))?.state).toBe('success');
    await expectDismissed();

    scenario.push(renamed);
    scenario.opinions.correctness = [{ ...reworded, file: 'src/mean.js' }];
    await expectDismissed();
    deleteSummary(scenario);
    await expectDismissed();
  });

  it('counts in a review that was already running, and passes no unread head', async () => {
    const { scenario, id } = await startBlocked();
    const { reached, release, opinion } = holdBack([BLOCKER]);
    scenario.opinions.correctness = opinion;
    scenario.push(NOTE);
    const running = scenario.review('synchronize');
    await reached;
    await scenario.command(`/review dismiss ${id}`);
    expect(scenario.gate()?.state).toBe('pending');
    expect(scenario.replies).toEqual([expect.stringContaining('no result on record')]);
    release();
    expect((await running).report?.dismissed).toHaveLength(1);
    expect(scenario.gate()?.state).toBe('success');
  });

  it("takes one finding only, and not the thread's for a slip in another id", async () => {
    const correctness = [0, 1].map((index) => findingIn(index, { severity: 'P0' }));
    const scenario = await startScenario({ change: manyFiles(2), opinions: { correctness } });
    const [first, second] = (await scenario.review()).report!.findings.map(({ id }) => id);
    const thread = scenario.pullRequest.threads[0];
    await scenario.command(`/review dismiss ${second!.slice(0, 5)}0`, { thread });
    expect(scenario.replies).toEqual([expect.stringContaining(`Did you mean \`${second}\`?`)]);
    const { report } = await scenario.command(`/review dismiss ${second}`, { thread });
    expect(report?.findings).toMatchObject([{ id: first }]);
    expect(scenario.gate()?.state).toBe('failure');
  });
});

describe('an override', () => {
  const passed = { state: 'success', title: expect.stringMatching(/maintainer.*urgent fix/) };

  it('passes this head and its merge group, and no later head', async () => {
    const { scenario } = await startBlocked();
    const { event, payload } = scenario.comment('/review override urgent fix');
    await scenario.run(event, payload);
    expect([scenario.gate(), await runQueue(scenario)]).toEqual([passed, passed]);
    expect(scenario.model.requests).toEqual([]);
    expect(scenario.summary).toMatch(/maintainer.*urgent fix/);

    scenario.push(NOTE);
    await scenario.run(event, payload);
    expect(scenario.gate()).toBeUndefined();
    await scenario.review('synchronize');
    await scenario.run(event, payload);
    expect([scenario.gate()?.state, scenario.replies.length]).toEqual(['failure', 1]);
  });

  it.each(['app', 'action'] as const)('in the %s skips a push made while it waited', async (as) => {
    const { scenario, thread } = await startBlocked({ as });
    const waiting = [undefined, undefined, thread].map((place) =>
      scenario.comment('/review override urgent fix', { thread: place }),
    );
    scenario.push(NOTE);
    for (const { event, payload } of waiting) await scenario.run(event, payload);
    expect(scenario.replies).toEqual(Array(3).fill(expect.stringContaining('override again')));
    expect(scenario.gate()?.state).toBe('pending');
    await scenario.command('/review override\nurgent fix');
    expect(scenario.gate()).toEqual(passed);
  });

  it('holds with broken settings, through a later review and the merge queue', async () => {
    const { scenario } = await startBlocked({ as: 'action' });
    scenario.push({ '.github/conclave.yml': 'gate: [' }, 'main');
    await scenario.command('/review override urgent fix');
    expect(scenario.gate()).toEqual(passed);
    await expect(scenario.review('reopened')).rejects.toThrow('conclave.yml');
    expect([scenario.gate(), await runQueue(scenario)]).toEqual([passed, passed]);
  });
});
