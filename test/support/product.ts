import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { CLEAN_ENVIRONMENT, temporaryFolder } from './repository.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
/** The built product. CONCLAVE_TEST_BUILD names the folder given to `scripts/build.js`. */
export const BUILD = resolve(PROJECT, process.env.CONCLAVE_TEST_BUILD ?? 'dist');

const LOOPBACK_ONLY = { NODE_OPTIONS: `--import ${new URL('loopback-only.js', import.meta.url)}` };

export type Variables = Record<string, string | undefined>;

export interface RunOptions {
  cwd?: string;
  environment?: Variables;
  input?: string | Buffer;
  /** The program that runs the script; this Node by default. */
  node?: string;
}

/** Starts a script with nothing inherited but the PATH, and a home folder of its own. */
export function startNode(commandLine: string[], options: RunOptions = {}) {
  const { cwd = temporaryFolder(), environment, input, node = process.execPath } = options;
  const env = { ...CLEAN_ENVIRONMENT, ...LOOPBACK_ONLY, HOME: temporaryFolder(), ...environment };
  const child = spawn(node, commandLine, { cwd, env });
  child.stdin.on('error', () => undefined).end(input);
  return child;
}

export async function runNode(commandLine: string[], options: RunOptions = {}) {
  const child = startNode(commandLine, options);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code: code as number | null, stdout, stderr };
}

export function conclave(commandLine: string[], options: RunOptions = {}) {
  return runNode([`${BUILD}/cli.js`, ...commandLine], options);
}

export const conclaveJson = withJsonReport(conclave);

/** Runs a command with `--format json`, and fails with its error message if it printed nothing. */
export function withJsonReport(run: typeof conclave) {
  return async (commandLine: string[], options: RunOptions = {}) => {
    const result = await run([...commandLine, '--format', 'json'], options);
    if (result.stdout === '') throw new Error(`Exit code ${result.code}: ${result.stderr}`);
    return { ...result, report: JSON.parse(result.stdout) };
  };
}
