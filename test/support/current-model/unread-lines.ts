import { execFileSync } from 'node:child_process';
import { MASK } from '../../../src/code/secret-masker.js';
import type { FileCoverage } from '../../../src/report/report.js';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import type { Exchange } from './server.js';

/**
 * The lines that a change adds and removes, as a prompt shows them, by path. They come from git and
 * not through the product's reader, which is under test.
 */
export function changedRows(folder: string, base: string, head: string) {
  const flags = ['--find-renames', '--no-prefix'];
  const patch = execFileSync('git', ['-c', 'core.quotePath=false', 'diff', ...flags, base, head], {
    cwd: folder,
    env: CLEAN_ENVIRONMENT,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const files = `\n${patch}`.split('\ndiff --git ').map((file) => file.split('\n@@ '));
  return new Map(
    files.map(([header, ...hunks]) => {
      const paths = [...header.matchAll(/^(?:---|\+\+\+) (?!\/dev\/null)(.*?)\t?$/gm)];
      return [paths.at(-1)?.[1], hunks.flatMap(rowsOfHunk)];
    }),
  );
}

function rowsOfHunk(hunk: string) {
  const [range, ...lines] = hunk.split('\n');
  let number = Number(/\+(\d+)/.exec(range)![1]);
  return lines.flatMap((line) => {
    if (line.startsWith(' ')) number++;
    if (line.startsWith('+')) return `${number++}${line}`;
    return line.startsWith('-') ? line : [];
  });
}

function missingFrom(shown: string[], rows: string[]) {
  const whole = new Set(shown.map((row) => row.trimEnd()));
  const beforeSecrets = shown.filter((row) => row.includes(MASK)).map((row) => row.split(MASK)[0]);
  return rows.filter(
    (row) => !whole.has(row.trimEnd()) && !beforeSecrets.some((start) => row.startsWith(start)),
  );
}

/**
 * The files that a report calls reviewed although a persona that it names never answered a prompt
 * that held one of their changed lines.
 */
export function falselyReviewed(
  files: FileCoverage[],
  changed: ReturnType<typeof changedRows>,
  exchanges: Exchange[],
) {
  const answers = exchanges.filter(({ outcome, persona }) => outcome === 'answered' && persona);
  const reviewed = files.filter(({ coverage }) => coverage === 'reviewed');
  return reviewed.flatMap(({ path, reason }) => {
    const personas = /^read by ([\w-]+(?:, [\w-]+)*)/.exec(reason)?.[1].split(', ') ?? ['anybody'];
    const gaps = personas.map((persona) => {
      const own = answers.filter((each) => persona === 'anybody' || each.persona === persona);
      const shown = own.flatMap(({ rows }) => rows?.get(path) ?? []);
      return { path, persona, missing: missingFrom(shown, changed.get(path) ?? []) };
    });
    return gaps.find(({ missing }) => missing.length > 0) ?? [];
  });
}
