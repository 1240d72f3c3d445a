import type { Progress } from '../panel/progress.js';
import { countOf, listSome, shorten } from '../support/words.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MILLISECONDS = 100;
const CLEAR_LINE = '\r\u001b[2K';

interface ProgressDisplay {
  show: (progress: Progress) => void;
  stop: () => void;
}

/** One live line on a terminal; elsewhere a plain line for each stage. Always on standard error. */
export function openProgress(): ProgressDisplay {
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? liveLine() : plainLines();
}

function liveLine(): ProgressDisplay {
  const startedAt = Date.now();
  let text = 'Reading the change';
  const timer = setInterval(() => {
    const elapsed = Date.now() - startedAt;
    const frame = FRAMES.charAt(Math.floor(elapsed / FRAME_MILLISECONDS) % FRAMES.length);
    const line = `${frame} ${Math.floor(elapsed / 1000)}s ${text}`;
    process.stderr.write(CLEAR_LINE + shorten(line, (process.stderr.columns || 80) - 1));
  }, FRAME_MILLISECONDS).unref();
  return {
    show: (progress) => (text = describe(progress)),
    stop() {
      clearInterval(timer);
      process.stderr.write(CLEAR_LINE);
    },
  };
}

function plainLines(): ProgressDisplay {
  let stage: Progress['stage'] | null = null;
  return {
    show(progress) {
      if (progress.stage !== stage) process.stderr.write(`${describe(progress)}\n`);
      stage = progress.stage;
    },
    stop: () => undefined,
  };
}

function describe(progress: Progress): string {
  if (progress.stage === 'triage') return 'Choosing the reviewers';
  if (progress.stage === 'verify') {
    const done = progress.answered === 0 ? '' : ` (${progress.answered} done)`;
    return `Verifying ${countOf(progress.total, 'finding')}${done}`;
  }
  const { answered, total, waitingFor } = progress;
  const names = listSome(waitingFor, 6);
  if (answered === 0) return `Asking ${names} (${countOf(total, 'call')})`;
  return `${answered} of ${total} answered${names && `; waiting for ${names}`}`;
}
