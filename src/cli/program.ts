import { Command, CommanderError } from 'commander';
import { ConclaveError, messageOf, UsageError } from '../support/errors.js';
import { useProxy } from '../support/proxy.js';
import { VERSION } from '../support/version.js';
import { addDoctorCommand } from './doctor-command.js';
import { EXIT } from './exit-codes.js';
import type { AddCommand } from './flags.js';
import { withDirectory } from './git-habits.js';
import { addInitCommand } from './init-command.js';
import { addLearnCommand } from './learn-command.js';
import { addPersonasCommand } from './personas-command.js';
import { addPlansCommand } from './plans-command.js';
import { addReviewCommand } from './review-command.js';
import { addMcpCommand, addServeCommand } from './server-commands.js';
import { addStackCommand } from './stack-command.js';
import { addStatsCommand } from './stats-command.js';
import { addTodosCommand } from './todos-command.js';
import { addTriageCommand } from './triage-command.js';
import { workspace } from './workspace.js';

const COMMANDS: readonly AddCommand[] = [
  addReviewCommand,
  addTriageCommand,
  addStackCommand,
  addPlansCommand,
  addPersonasCommand,
  addTodosCommand,
  addLearnCommand,
  addStatsCommand,
  addInitCommand,
  addDoctorCommand,
  addServeCommand,
  addMcpCommand,
];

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
    workspace.warn(text);
    return error instanceof UsageError ? EXIT.usage : EXIT.incomplete;
  }
}

function buildProgram(finish: (exitCode: number) => void): Command {
  const program = withDirectory(new Command('conclave'))
    .description('Reviews a change with a panel of specialist reviewers.')
    .version(VERSION)
    .showHelpAfterError('Run with --help for the usage.')
    .hook('preAction', () => useProxy(process.env))
    .exitOverride();
  for (const add of COMMANDS) add(program, finish);
  return program;
}
