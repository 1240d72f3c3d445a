import { describe, expect, it } from '@jest/globals';
import { findCommands } from '../../../src/tasks/commands/find-commands.js';
import { parseCommand } from '../../../src/tasks/commands/parse-command.js';
import { startScenario } from '../../support/scenario.js';

const read = (comment: string) =>
  findCommands(comment).map(({ words }) => {
    const { command, argument } = parseCommand(words);
    return [command.name, argument];
  });

describe("a command in a person's own words", () => {
  it.each([
    ['/review please', '', ''],
    ['/review.', '', ''],
    ['/Review, pls!', '', ''],
    ['/review this again 🙏', '', ''],
    ['/review all of it', '', 'all of it'],
    ['/review: look hard at the SQL', '', 'look hard at the SQL'],
    ['/review 请看一下事务', '', '请看一下事务'],
    ['/review full, please', 'full', ''],
    ['/review full and mind the locks', 'full', 'and mind the locks'],
    ['/review pause please', 'pause', ''],
  ])('reads %s', (comment, name, argument) => {
    expect(read(comment)).toEqual([[name, argument]]);
  });

  it.each(['/review.md is stale', '/reviewer', '/review/list fails'])('ignores %s', (comment) => {
    expect(read(comment)).toEqual([]);
  });

  it.each([
    ['overide it is fine', 'override'],
    ['dismis abc123', 'dismiss'],
    ['pasue', 'pause'],
    ['hlep', 'help'],
    ['stack aply', 'stack apply'],
    ['stop', 'pause'],
    ['--full', 'full'],
  ])('gives a hint for %s', (words, meant) => {
    expect(() => parseCommand(words)).toThrow(`Did you mean \`/review ${meant}\`?`);
  });

  it('reads a reviewed head again for a focus, and not for a courtesy', async () => {
    const scenario = await startScenario();
    await scenario.review();
    scenario.model.requests.length = 0;
    await scenario.command('/review please');
    expect(scenario.model.requests).toEqual([]);
    await scenario.command('/review look hard at the SQL');
    expect(JSON.stringify(scenario.model.requests)).toContain('look hard at the SQL');
    expect([scenario.replies, scenario.gate()?.state]).toEqual([[], 'success']);
  });
});
