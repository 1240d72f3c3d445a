import { appendFile, mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { reportedRunSchema, runRecordSchema, type RunRecord } from '../stats/run-record.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { readVariable } from '../support/environment.js';
import { messageOf } from '../support/errors.js';

export function statsPath(): string {
  const state = readVariable(process.env, 'XDG_STATE_HOME') ?? join(homedir(), '.local', 'state');
  return join(state, 'conclave', 'stats.jsonl');
}

/** Adds a run to the stats, unless they are turned off. Trouble here never spoils the run. */
export async function keepStats(report: unknown): Promise<void> {
  const isOff = /^(?:off|false|no|0)$/i.test(readVariable(process.env, 'CONCLAVE_STATS') ?? '');
  const record = reportedRunSchema.parse(report);
  if (isOff || record.calls.length === 0) return;
  try {
    await mkdir(dirname(statsPath()), { recursive: true, mode: 0o700 });
    // A line of its own even after a write that was cut short.
    await appendFile(statsPath(), `\n${JSON.stringify(record)}`);
  } catch (error) {
    process.stderr.write(
      `conclave: No stats were kept (${messageOf(error)}). CONCLAVE_STATS=off turns them off.\n`,
    );
  }
}

export async function readStats(): Promise<{ runs: RunRecord[]; unreadable: number }> {
  const bytes = await readFile(statsPath()).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return Buffer.alloc(0);
    throw error;
  });
  const lines = splitLines(decodeText(bytes)).filter((line) => line.trim() !== '');
  const runs = lines.flatMap((line) => {
    try {
      return runRecordSchema.parse(JSON.parse(line));
    } catch {
      return [];
    }
  });
  return { runs, unreadable: lines.length - runs.length };
}
