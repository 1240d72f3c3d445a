import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../test/support/repository.js';
import type { RunOptions } from '../test/support/product.js';

const PRINT_PEAK_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Processor time counts every thread and child, and depends little on what else the machine does. */
export async function timeCommand(commandLine: string[], { cwd, environment }: RunOptions) {
  const env = { ...CLEAN_ENVIRONMENT, HOME: temporaryFolder(), ...environment };
  const startedAt = performance.now();
  const script = 'TIMEFORMAT="processor %U %S"; time "$@" > /dev/null';
  const child = spawn('bash', ['-c', script, 'bash', ...commandLine], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  const [, user, system] = /^processor (\S+) (\S+)$/m.exec(stderr)!;
  return {
    code: code as number,
    stderr,
    seconds: (performance.now() - startedAt) / 1000,
    processorSeconds: Number(user) + Number(system),
  };
}

export async function timeNode(commandLine: string[], options: RunOptions) {
  const run = await timeCommand(
    [process.execPath, '--import', PRINT_PEAK_MEMORY, ...commandLine],
    options,
  );
  return { ...run, megabytes: Number(/^peak (\d+)/m.exec(run.stderr)![1]) / 1024 };
}
