import { describe, expect, it } from '@jest/globals';
import { findCommands } from '../../../src/tasks/commands/find-commands.js';
import { COMMANDS, usageOf } from '../../../src/tasks/commands/table.js';
import { commentEvent } from '../../support/github/payloads.js';
import { startScenario } from '../../support/scenario.js';
import { startBlocked } from './scene.js';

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
