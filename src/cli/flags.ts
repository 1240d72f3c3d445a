import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  DEPTHS,
  depthSchema,
  FAIL_ON,
  failOnSchema,
  type Depth,
  type FailOn,
} from '../config/settings.js';
import { parseModelName } from '../model/choice.js';
import { UsageError } from '../support/errors.js';
import { suggestChoice } from '../support/nearest.js';
import { splitNames } from '../tasks/prepare-review.js';

const FORMAT_BY_ENDING: readonly (readonly [RegExp, string])[] = [
  [/\.sarif(?:\.json)?$/i, 'sarif'],
  [/\.json$/i, 'json'],
  [/\.(?:md|markdown)$/i, 'markdown'],
  [/\.html?$/i, 'html'],
];

/** Adds one command to the program. Its action reports any exit code but 0 through `finish`. */
export type AddCommand = (program: Command, finish: (exitCode: number) => void) => void;

export function withTarget(
  command: Command,
  formats: readonly string[],
  { hasPanel = true } = {},
): Command {
  withChange(command);
  if (hasPanel) {
    command
      .option('--only <personas>', 'run just these personas, as a,b', parseNames)
      .option('--skip <personas>', 'leave these personas out', parseNames)
      .option('--depth <depth>', `how much to spend: ${DEPTHS.join(', ')}`, parseDepth);
  }
  return withOutput(command, formats);
}

export function withChange(command: Command): Command {
  return command
    .argument('[BASE..HEAD]', 'a range of commits, read from its merge base')
    .option('--staged', 'the staged changes')
    .option('--diff <file>', 'a unified diff; - for standard input', once(parseFile))
    .option('--pr <pull-request>', 'a pull request: its URL, or OWNER/REPO#NUMBER', once(String));
}

/** The default of a group. A mistyped command lands here too, as an argument. */
export function listCommand(group: Command): Command {
  return group
    .command('list', { isDefault: true })
    .allowExcessArguments()
    .hook('preAction', ({ args: [word] }) => {
      if (word === undefined) return;
      const known = group.commands.map((command) => command.name());
      throw new UsageError(
        `"${group.name()}" has no command "${word}".`,
        suggestChoice(word, known),
      );
    });
}

export function textOrJson(): Option {
  return new Option('--format <format>', 'the output').choices(['text', 'json']).default('text');
}

export function withOutput(command: Command, formats: readonly string[]): Command {
  return withModel(command)
    .option('--config <file>', 'settings to use in place of .github/conclave.yml', parseFile)
    .addOption(new Option('--format <format>', 'the output').choices(formats).default('text'))
    .option(
      '--output <file>',
      'write the result to a file, by default in the format of its extension',
      parseFile,
    )
    .option('--verbose', 'show every reason, and each finding that was removed')
    .hook('preAction', (self) => {
      if (self.getOptionValue('output') === '-') self.setOptionValue('output', undefined);
      if (self.getOptionValueSource('format') !== 'default') return;
      const { output = '' } = self.opts<{ output?: string }>();
      const [, format = 'text'] =
        FORMAT_BY_ENDING.find(([ending, name]) => ending.test(output) && formats.includes(name)) ??
        [];
      self.setOptionValue('format', format);
    });
}

/** The flag stands in for the variable, so that all that reads the variable follows it. */
export function withModel(command: Command): Command {
  return command
    .option('--model <provider:model>', 'the model, or none, in place of CONCLAVE_MODEL')
    .hook('preAction', (self) => {
      const model = self.opts<{ model?: string }>().model?.trim();
      if (model === undefined) return;
      if (model.toLowerCase() !== 'none') parseModelName(model, '--model');
      process.env.CONCLAVE_MODEL = model;
    });
}

function parseNames(list: string, earlier: string[] = []): string[] {
  const names = splitNames(list);
  if (names.length === 0) throw new InvalidArgumentError('Name at least one persona.');
  return [...earlier, ...names];
}

/** For a flag that names what to read: a second value would silently take the first one's place. */
export function once(parse: (text: string) => string): (text: string, earlier?: string) => string {
  return (text, earlier) => {
    if (earlier === undefined || earlier === text) return parse(text);
    throw new InvalidArgumentError(`It was already given as ${earlier}. Run once for each.`);
  };
}

/** An empty name is what an unset shell variable leaves. */
export function parseFile(path: string): string {
  if (path === '') throw new InvalidArgumentError('Name a file.');
  return path;
}

export function parseFailOn(text: string): FailOn {
  const { data } = failOnSchema.safeParse(text);
  if (data === undefined) throw new InvalidArgumentError(`Use one of: ${FAIL_ON.join(', ')}.`);
  return data;
}

function parseDepth(text: string): Depth {
  const { data } = depthSchema.safeParse(text);
  if (data === undefined) throw new InvalidArgumentError(`Use one of: ${DEPTHS.join(', ')}.`);
  return data;
}
