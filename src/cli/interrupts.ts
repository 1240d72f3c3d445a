import { constants } from 'node:os';

interface Interrupts {
  signal: AbortSignal;
  /** From now on there is work that has been paid for. */
  protect: () => void;
}

/**
 * Ctrl-C ends the process through `exit`, so that git is stopped and scratch folders are removed.
 * Once the work is protected, the first Ctrl-C only stops the model calls, and what they found is
 * still printed.
 */
export function watchInterrupts(): Interrupts {
  const controller = new AbortController();
  let isProtected = false;
  process.on('SIGTERM', exitAsShellsExpect);
  process.on('SIGHUP', exitAsShellsExpect);
  process.on('SIGINT', (signal) => {
    if (isProtected && !controller.signal.aborted) controller.abort();
    else exitAsShellsExpect(signal);
  });
  return { signal: controller.signal, protect: () => (isProtected = true) };
}

function exitAsShellsExpect(signal: NodeJS.Signals): never {
  process.exit(128 + constants.signals[signal]);
}
