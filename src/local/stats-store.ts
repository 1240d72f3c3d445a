import { appendFile, mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { reportedRunSchema, runRecordSchema, type RunRecord } from '../stats/run-record.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { readVariable, type Environment } from '../support/environment.js';
import { messageOf } from '../support/errors.js';
import { countOf } from '../support/words.js';
import { readSavedReport } from './named-files.js';
import type { Workspace } from './workspace.js';

function statsPath(environment: Environment): string {
  const state = readVariable(environment, 'XDG_STATE_HOME') ?? join(homedir(), '.local', 'state');
  return join(state, 'conclave', 'stats.jsonl');
}

/** Adds a run to the stats, unless they are turned off. Trouble here never spoils the run. */
export async function keepStats(report: unknown, { environment, warn }: Workspace): Promise<void> {
  const isOff = /^(?:off|false|no|0)$/i.test(readVariable(environment, 'CONCLAVE_STATS') ?? '');
  const record = reportedRunSchema.parse(report);
  if (isOff || record.calls.length === 0) return;
  try {
    await mkdir(dirname(statsPath(environment)), { recursive: true, mode: 0o700 });
    // A line of its own even after a write that was cut short.
    await appendFile(statsPath(environment), `\n${JSON.stringify(record)}`);
  } catch (error) {
    warn(`No stats were kept (${messageOf(error)}). CONCLAVE_STATS=off turns them off.`);
  }
}

/** The runs of some saved reports or, with none, the kept ones. */
export async function readRuns(
  reports: readonly string[],
  { environment, warn }: Workspace,
): Promise<RunRecord[]> {
  if (reports.length > 0)
    return Promise.all(reports.map((path) => readSavedReport(path, reportedRunSchema)));
  const bytes = await readFile(statsPath(environment)).catch((error: unknown) => {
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
  const unreadable = lines.length - runs.length;
  if (unreadable > 0)
    warn(`Passed over ${countOf(unreadable, 'unreadable line')} in ${statsPath(environment)}.`);
  return runs;
}
