// The command line, run in this process at a tenth of the cost of starting it. Where the process
// matters (signals, pipes, a proxy, two at once, the bundle), use product.ts.
import { Readable } from 'node:stream';
import pLimit from 'p-limit';
import { runCommandLine } from '../../src/cli/program.js';
import { loopbackOnly } from './loopback-fetch.js';
import { withJsonReport, type RunOptions, type Variables } from './product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from './repository.js';

type Undo = () => unknown;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A command has the folder, the environment and the output of this process to itself. */
const oneAtATime = pLimit(1);

export function conclave(commandLine: string[], options: Omit<RunOptions, 'node'> = {}) {
  const { cwd, environment, input = '' } = options;
  return oneAtATime(async () => {
    const output = { stdout: '', stderr: '' };
    const undoing = [
      enterFolder(cwd ?? temporaryFolder()),
      useEnvironment({ ...CLEAN_ENVIRONMENT, HOME: temporaryFolder(), ...environment }),
      capture(process.stdout, (text) => (output.stdout += text)),
      capture(process.stderr, (text) => (output.stderr += text)),
      replace(process, { stdin: Readable.from([Buffer.from(input)], { objectMode: false }) }),
      replace(globalThis, { fetch: loopbackOnly(fetch) }),
      ...SIGNALS.map(keepListeners),
    ];
    try {
      const code = await runCommandLine(commandLine);
      return { code, ...output };
    } finally {
      for (const undo of undoing) undo();
    }
  });
}

export const conclaveJson = withJsonReport(conclave);

function enterFolder(folder: string): Undo {
  const before = process.cwd();
  process.chdir(folder);
  return () => process.chdir(before);
}

/** In place, because Node reads the home and the temporary folder from the real environment. */
function useEnvironment(variables: Variables): Undo {
  const before = { ...process.env };
  for (const name of Object.keys(before)) delete process.env[name];
  for (const [name, value] of Object.entries(variables)) {
    if (value !== undefined) process.env[name] = value;
  }
  return () => useEnvironment(before);
}

function capture(stream: NodeJS.WriteStream, keep: (text: string) => void): Undo {
  return replace(stream, { isTTY: false, write: (text: unknown) => (keep(String(text)), true) });
}

function replace(target: any, fields: Record<string, unknown>): Undo {
  const before = Object.getOwnPropertyDescriptors(target);
  Object.defineProperties(target, Object.getOwnPropertyDescriptors(fields));
  return () => {
    for (const name of Object.keys(fields)) {
      if (before[name]) Object.defineProperty(target, name, before[name]);
      else delete target[name];
    }
  };
}

function keepListeners(signal: NodeJS.Signals): Undo {
  const before = process.listeners(signal);
  return () => {
    const added = process.listeners(signal).filter((listener) => !before.includes(listener));
    for (const listener of added) process.off(signal, listener);
  };
}
