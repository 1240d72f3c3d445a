import { UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { shorten } from '../../support/words.js';
import type { Command } from './command.js';
import { COMMANDS, usageOf } from './table.js';

/** The command and the argument in the words after `/review`. */
export function lookUp(words: string): { command: Command; argument: string } {
  const [, word = '', argument = ''] = /^(stack\s+\S+|\S*)\s*(.*)$/i.exec(words) ?? [];
  const name = word.toLowerCase().replace(/\s+/, ' ').replace(/[:.]$/, '');
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) {
    throw new UsageError(`There is no command "${shorten(word, 40)}".`, suggestCommand(name));
  }
  if (command.argument === undefined && argument !== '') {
    throw new UsageError(
      `The command \`${usageOf(command)}\` takes nothing after it.`,
      'Write it alone on its line.',
    );
  }
  return { command, argument };
}

function suggestCommand(typed: string): string {
  const match = nearest(typed, COMMANDS.map(({ name }) => name).filter(Boolean));
  return match === null
    ? 'Comment `/review help` for the list.'
    : `Did you mean \`/review ${match}\`?`;
}
