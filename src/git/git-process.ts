import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';

const STDERR_CHARACTERS = 2000;

interface Start {
  directory: string;
  environment: Environment;
  input: string | Buffer | undefined;
  signal: AbortSignal | undefined;
  /** Git is stopped once it has written more bytes than this. */
  limit: number;
}

export interface Ending {
  output: Buffer;
  exitCode: number | null;
  stderr: string;
  /** Whether somebody else's request to stop ended it. */
  wasInterrupted: boolean;
}

/** How to stop each git that is running. */
const running = new Set<() => void>();

/** One run of git, which outlives neither its signal nor this process. */
export async function runGitProcess(commandLine: string[], start: Start): Promise<Ending> {
  const { signal, limit } = start;
  signal?.throwIfAborted();
  // A fetch talks through a helper that git leaves running when it is stopped, so the two get a
  // process group. Other commands stay with the terminal, where ssh may ask for a passphrase.
  const detached = signal !== undefined && process.platform !== 'win32';
  const child = spawn('git', commandLine, {
    cwd: start.directory,
    env: start.environment,
    detached,
  });
  const stop = (): void => {
    stopProcess(child, detached);
  };
  const chunks: Buffer[] = [];
  let size = 0;
  let stderr = '';
  child.stdout.on('data', (chunk: Buffer) => {
    size += chunk.length;
    chunks.push(chunk);
    if (size > limit) stop();
  });
  child.stderr.on('data', (chunk: Buffer) => {
    stderr = (stderr + String(chunk)).slice(-STDERR_CHARACTERS);
  });
  // Git may exit before it has read its input; its exit code tells why.
  child.stdin.on('error', () => undefined).end(start.input);

  await once(child, 'close').catch(explainFailedStart).finally(watch(stop, signal));
  signal?.throwIfAborted();
  const { exitCode, signalCode } = child;
  return {
    // How far git got past the limit is chance. One byte is enough to show that it did.
    output: Buffer.concat(chunks, Math.min(size, limit + 1)),
    exitCode,
    stderr: signalCode === null ? stderr.trim() : `it was stopped by ${signalCode}`,
    wasInterrupted: size <= limit && (signalCode === 'SIGINT' || signalCode === 'SIGTERM'),
  };
}

/** Returns the function that ends the watch. */
function watch(stop: () => void, signal: AbortSignal | undefined): () => void {
  // First in line, so that git writes to no scratch folder while that is removed.
  if (running.size === 0) process.prependListener('exit', stopAll);
  running.add(stop);
  signal?.addEventListener('abort', stop);
  return () => {
    signal?.removeEventListener('abort', stop);
    running.delete(stop);
    if (running.size === 0) process.off('exit', stopAll);
  };
}

function stopAll(): void {
  for (const stop of running) stop();
}

function stopProcess(child: ChildProcess, hasOwnGroup: boolean): void {
  try {
    if (hasOwnGroup && child.pid !== undefined) process.kill(-child.pid);
    else child.kill();
  } catch {
    // The group has just ended by itself.
  }
  // A helper that survives would hold these open.
  child.stdout?.destroy();
  child.stderr?.destroy();
}

function explainFailedStart(error: unknown): never {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  throw new UsageError('git was not found.', 'Install git 2.31 or later and put it on the PATH.');
}
