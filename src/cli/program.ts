import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { FAIL_ON, failOnSchema, type FailOn } from '../config/settings.js';
import { plainText } from '../report/text/plain-text.js';
import { ConclaveError, messageOf, UsageError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import { EXIT } from './exit-codes.js';
import { REVIEW_FORMATS, reviewCommand, type ReviewFlags } from './review-command.js';
import { STACK_FORMATS, stackCommand, type StackFlags } from './stack-command.js';
import { TRIAGE_FORMATS, triageCommand, type TriageFlags } from './triage-command.js';

const AFTER_REVIEW_HELP = `
With no target: all work that the default branch lacks, uncommitted work
included; where there is none, the last commit.

Set CONCLAVE_MODEL=provider:model to run the panel. Without it only the rules run.

Exit codes: 0 passed, 1 blocking findings, 2 wrong usage or settings, 3 incomplete.`;

/** Runs one command line and returns its exit code. */
export async function runCommandLine(commandLine: string[]): Promise<number> {
  let exitCode: number = EXIT.passed;
  const program = buildProgram((code) => (exitCode = code));
  try {
    await program.parseAsync(commandLine, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.usage;
    const isBug = !(error instanceof ConclaveError) && error instanceof Error;
    const text = isBug
      ? `Unexpected failure; please report it.\n${error.stack ?? ''}`
      : messageOf(error);
    process.stderr.write(`conclave: ${plainText(text)}\n`);
    return error instanceof UsageError ? EXIT.usage : EXIT.incomplete;
  }
}

function buildProgram(finish: (exitCode: number) => void): Command {
  const program = new Command('conclave')
    .description('Reviews a change with a panel of specialist reviewers.')
    .version(VERSION)
    .showHelpAfterError('Run with --help for the usage.')
    .exitOverride();

  withTarget(program.command('review'), REVIEW_FORMATS)
    .description('review a change')
    .option('--post', 'with --pr: post the summary and inline comments')
    .option('--fail-on <severity>', `what fails the gate: ${FAIL_ON.join(', ')}`, parseFailOn)
    .addHelpText('after', AFTER_REVIEW_HELP)
    .action(async (range: string | undefined, flags: ReviewFlags) => {
      finish(await reviewCommand({ ...flags, range }));
    });

  withTarget(program.command('triage'), TRIAGE_FORMATS)
    .description('show which personas a change needs, why, and the tokens they would take')
    .action((range: string | undefined, flags: TriageFlags) => triageCommand({ ...flags, range }));

  withTarget(program.command('stack'), STACK_FORMATS, { hasPanel: false })
    .description('propose a split of a change into stacked pull requests')
    .option('--apply', 'make a local branch for each layer')
    .option('--prefix <name>', "with --apply: what the branches' names start with")
    .action((range: string | undefined, flags: StackFlags) => stackCommand({ ...flags, range }));

  program
    .command('serve')
    .description('run the GitHub App')
    .action(async () => {
      const { serve } = await import('../app/serve.js');
      await serve();
    });
  return program;
}

function withTarget(
  command: Command,
  formats: readonly string[],
  { hasPanel = true } = {},
): Command {
  command
    .argument('[BASE..HEAD]', 'a range of commits, read from its merge base')
    .option('--staged', 'the staged changes')
    .option('--diff <file>', 'a unified diff; - for standard input', parseFile)
    .option('--pr <pull-request>', 'a pull request: its URL, or OWNER/REPO#NUMBER');
  if (hasPanel) {
    command
      .option('--only <personas>', 'run just these personas, as a,b', parseNames)
      .option('--skip <personas>', 'leave these personas out', parseNames);
  }
  return command
    .option('--config <file>', 'settings to use in place of .github/conclave.yml', parseFile)
    .addOption(new Option('--format <format>', 'the output').choices(formats).default('text'))
    .option('--output <file>', 'write the result to a file', parseFile)
    .option('--verbose', 'show every reason, and each finding that was removed')
    .hook('preAction', (self) => {
      if (self.getOptionValue('output') === '-') self.setOptionValue('output', undefined);
    });
}

function parseNames(list: string, earlier: string[] = []): string[] {
  const names = list
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Name at least one persona.');
  return [...earlier, ...names];
}

/** An empty name is what an unset shell variable leaves. */
function parseFile(path: string): string {
  if (path === '') throw new InvalidArgumentError('Name a file.');
  return path;
}

function parseFailOn(text: string): FailOn {
  const { data } = failOnSchema.safeParse(text);
  if (data === undefined) throw new InvalidArgumentError(`Use one of: ${FAIL_ON.join(', ')}.`);
  return data;
}
