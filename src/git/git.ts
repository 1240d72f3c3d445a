import type { Environment } from '../support/environment.js';
import { ConclaveError } from '../support/errors.js';
import { runGitProcess, type Ending } from './git-process.js';

const MAX_OUTPUT_MEGABYTES = 256;

/** Settings under which git would run somebody's program or start work of its own. */
const SAFE_SETTINGS = [
  'core.hooksPath=/dev/null',
  'core.fsmonitor=false',
  'gc.auto=0',
  'maintenance.auto=false',
].flatMap((setting) => ['-c', setting]);

const FIXED_VARIABLES: Environment = {
  LC_ALL: 'C',
  GIT_TERMINAL_PROMPT: '0',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_DIFF_OPTS: undefined,
  GIT_EXTERNAL_DIFF: undefined,
};

export class GitError extends ConclaveError {
  constructor(
    readonly exitCode: number | null,
    readonly stderr: string,
  ) {
    const cause = stderr || `it ended with exit code ${String(exitCode)}`;
    super(`git failed: ${cause.replace(/\.?$/, '.')}`, 'Mend what git reports and run again.');
  }
}

interface RunOptions {
  input?: string | Buffer;
  /** Stops git and its helpers. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Stop git after this much output and return what came, in place of failing. */
  stopAfterBytes?: number;
}

/** The git program, run in one folder with one environment and never through a shell. */
export class Git {
  constructor(
    readonly directory: string,
    readonly environment: Environment,
  ) {}

  with(variables: Environment, directory = this.directory): Git {
    return new Git(directory, { ...this.environment, ...variables });
  }

  async run(commandLine: readonly string[], options: RunOptions = {}): Promise<Buffer> {
    const limit = options.stopAfterBytes ?? MAX_OUTPUT_MEGABYTES * 2 ** 20;
    const start = (): Promise<Ending> =>
      runGitProcess([...SAFE_SETTINGS, ...commandLine], {
        directory: this.directory,
        environment: { ...this.environment, ...FIXED_VARIABLES },
        input: options.input,
        signal: options.signal,
        limit,
      });
    let ending = await start();
    // Ctrl-C reaches the whole process group. What it means is for this process to decide, and as
    // it is still running, it still wants the answer.
    if (ending.wasInterrupted) ending = await start();
    const { output, exitCode, stderr } = ending;
    if (output.length > limit && options.stopAfterBytes === undefined) throw outputTooLarge();
    if (output.length > limit || exitCode === 0) return output;
    throw new GitError(exitCode, stderr);
  }

  async text(commandLine: readonly string[], options?: RunOptions): Promise<string> {
    return (await this.run(commandLine, options)).toString('utf8').replace(/\n$/, '');
  }

  /** For questions that git answers with exit code 1 when there is no result. */
  async textOrNull(commandLine: readonly string[], options?: RunOptions): Promise<string | null> {
    try {
      return await this.text(commandLine, options);
    } catch (error) {
      if (error instanceof GitError && error.exitCode === 1) return null;
      throw error;
    }
  }
}

function outputTooLarge(): ConclaveError {
  return new ConclaveError(
    `The change is larger than ${MAX_OUTPUT_MEGABYTES} MB.`,
    'Review it in smaller ranges.',
  );
}
