import { spawn } from 'node:child_process';
import type { Environment } from '../support/environment.js';
import { ConclaveError, UsageError } from '../support/errors.js';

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
    super(`git failed: ${stderr.replace(/\.?$/, '.')}`, 'Mend what git reports and run again.');
  }
}

export interface RunOptions {
  input?: string | Buffer;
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

  run(commandLine: readonly string[], options: RunOptions = {}): Promise<Buffer> {
    const child = spawn('git', [...SAFE_SETTINGS, ...commandLine], {
      cwd: this.directory,
      env: { ...this.environment, ...FIXED_VARIABLES },
      signal: options.signal,
    });
    const limit = options.stopAfterBytes ?? MAX_OUTPUT_MEGABYTES * 2 ** 20;
    const output: Buffer[] = [];
    let size = 0;
    let stderr = '';
    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      output.push(chunk);
      if (size > limit) child.kill();
    });
    child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + String(chunk)).slice(-2000)));
    // Git may exit before it has read its input; its exit code tells why.
    child.stdin.on('error', () => undefined).end(options.input);

    return new Promise((resolve, reject) => {
      child.on('error', (error: NodeJS.ErrnoException) => {
        reject(error.code === 'ENOENT' ? gitIsMissing() : error);
      });
      child.on('close', (exitCode) => {
        if (size > limit && options.stopAfterBytes === undefined) reject(outputTooLarge());
        else if (size > limit || exitCode === 0) resolve(Buffer.concat(output));
        else reject(new GitError(exitCode, stderr.trim()));
      });
    });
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

function gitIsMissing(): UsageError {
  return new UsageError('git was not found.', 'Install git 2.31 or later and put it on the PATH.');
}

function outputTooLarge(): ConclaveError {
  return new ConclaveError(
    `The change is larger than ${MAX_OUTPUT_MEGABYTES} MB.`,
    'Review it in smaller ranges.',
  );
}
