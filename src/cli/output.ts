import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import type { TextOptions } from '../report/text/layout.js';
import { readVariable } from '../support/environment.js';
import { messageOf, UsageError } from '../support/errors.js';

const WIDTH = { usual: 100, widest: 120 };

export interface OutputFlags {
  output?: string;
  verbose?: boolean;
}

export function textOptions({ output, verbose = false }: OutputFlags): TextOptions {
  const isTerminal = output === undefined && process.stdout.isTTY;
  const forced = readVariable(process.env, 'FORCE_COLOR');
  const isRefused =
    readVariable(process.env, 'NO_COLOR') !== undefined || process.env.TERM === 'dumb';
  return {
    colour: forced === undefined ? isTerminal && !isRefused : forced !== '0' && !output,
    width: isTerminal ? Math.min(process.stdout.columns || WIDTH.usual, WIDTH.widest) : WIDTH.usual,
    verbose,
  };
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Called first, so that no review is paid for whose result has nowhere to go. */
export async function checkOutput({ output }: OutputFlags): Promise<void> {
  if (output === undefined) return;
  const existing = await stat(output).catch(() => null);
  if (existing?.isDirectory()) throw new UsageError(`${output} is a folder.`, 'Name a file in it.');
  await access(existing ? output : dirname(output) + sep, constants.W_OK).catch(() => {
    throw new UsageError(
      `Cannot write ${output}.`,
      'Check that its folder exists and is writable.',
    );
  });
}

export async function writeResult(text: string, { output }: OutputFlags): Promise<void> {
  if (output === undefined) {
    process.stdout.write(text);
    return;
  }
  await writeFile(output, text).catch((error: unknown) => {
    process.stdout.write(text);
    throw new UsageError(
      `Cannot write ${output} (${messageOf(error)}).`,
      'The result went to standard output instead.',
    );
  });
}
