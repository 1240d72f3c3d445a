import { distance } from 'fastest-levenshtein';
import { unique } from '../../support/collections.js';
import { UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { shorten } from '../../support/words.js';
import type { Command } from './command.js';
import { COMMANDS, REVIEW, usageOf } from './table.js';

/** Words that ask for nothing more than the command does. */
const COURTESY =
  /\b(?:please|pls|plz|thanks|thank you|thx|again|now|this|it|pr|ptal)\b|:\w+:|[^\p{L}\p{N}]/giu;
/** What starts like a flag or an address, or is too long for a word, is no sentence. */
const NOT_PROSE = /^--?\w|:\/\/|^[\w-]{41}/;
/** Other tools' names for a command. A review is the opposite of what they ask for. */
const SYNONYMS = new Map([
  ['stop', 'pause'],
  ['cancel', 'pause'],
  ['resolve', 'dismiss'],
  ['approve', 'override'],
]);
const LETTERS_FOR_TWO_SLIPS = 7;

const NAMES = COMMANDS.map(({ name }) => name).filter(Boolean);
/** The first words of the commands that have two, as in `stack apply`. */
const GROUPS = unique(NAMES.flatMap((name) => name.split(' ').slice(0, -1)));
const NAME_AND_REST = new RegExp(String.raw`^((?:${GROUPS.join('|')})\s+\S+|\S*)\s*(.*)$`, 'i');

/** The command and the argument in the words after `/review`. Any other words ask for a review. */
export function parseCommand(words: string): { command: Command; argument: string } {
  const [, word = '', rest = ''] = NAME_AND_REST.exec(words) ?? [];
  const name = word
    .toLowerCase()
    .replace(/\s+/, ' ')
    .replace(/[.,:;!?]+$/, '');
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) {
    checkIsProse(word, name);
    return { command: REVIEW, argument: unlessCourtesy(words) };
  }
  if (command.argument !== undefined) return { command, argument: rest };
  const argument = unlessCourtesy(rest);
  if (argument === '' || (command.takesFocus && !NOT_PROSE.test(argument))) {
    return { command, argument };
  }
  throw new UsageError(
    `The command \`${usageOf(command)}\` takes nothing like that after it.`,
    'Write it alone on its line.',
  );
}

function unlessCourtesy(words: string): string {
  return words.replace(COURTESY, '') === '' ? '' : words;
}

function checkIsProse(word: string, name: string): void {
  const meant = GROUPS.some((group) => name.startsWith(`${group} `))
    ? nearest(name, NAMES)
    : (SYNONYMS.get(name) ?? NAMES.find((each) => isSlip(name.replace(/^\W+|\W+$/g, ''), each)));
  if (meant === undefined && !NOT_PROSE.test(word)) return;
  throw new UsageError(
    `There is no command "${shorten(word, 40)}".`,
    meant ? `Did you mean \`/review ${meant}\`?` : 'Comment `/review help` for the list.',
  );
}

/** Stricter than a search for the nearest name, to which "pls" is "plan" and "all" is "ask". */
function isSlip(typed: string, name: string): boolean {
  const letters = (text: string): string => text.split('').sort().join('');
  const allowsTwo = name.length >= LETTERS_FOR_TWO_SLIPS || letters(typed) === letters(name);
  return typed.length > 2 && distance(typed, name) <= (allowsTwo ? 2 : 1);
}
