import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseSettings } from '../src/config/load-settings.js';
import { readChange } from '../src/diff/read-change.js';
import { Git, GitError } from '../src/git/git.js';
import { builtInPersonas } from '../src/personas/load-personas.js';
import { gather } from '../src/review/gather.js';
import type { ReviewRequest } from '../src/review/request.js';
import { runRules } from '../src/rules/run-rules.js';
import { groupBy } from '../src/support/collections.js';
import { shorten } from '../src/support/words.js';
import { knownNames } from '../src/tasks/prepare-review.js';
import { CLEAN_ENVIRONMENT } from '../test/support/repository.js';
import { figure, percentile, type Section } from './section.js';

/** How many commits of each repository, and what `git log` picks them from. */
const DRAWS: [count: number, filter: string[]][] = [
  [130, []],
  [12, ['--', '.github/workflows']],
  [12, ['--', '*package.json', '*go.mod', '*Cargo.toml', '*pyproject.toml', '*composer.json']],
  [10, ['--', '*.json', '*.yml', '*.yaml']],
  [5, ['--', ':(icase)*migrations/*']],
  [20, ['--diff-filter=D', '--no-renames']],
];
const MOST_FILES = 400;

const personas = builtInPersonas();
const settings = parseSettings(null, knownNames(personas));

/** The same commits on every run. No commit is in two samples. */
export function sampleCommits(folder: string, sample: number): string[] {
  const digest = (commit: string) => createHash('sha256').update(commit).digest('hex');
  const drawn = DRAWS.flatMap(([count, filter]) =>
    execFileSync(
      'git',
      ['log', '--no-merges', '--min-parents=1', '--format=%H', '-s', 'HEAD', ...filter],
      { cwd: folder, env: CLEAN_ENVIRONMENT, encoding: 'utf8', maxBuffer: 1 << 28 },
    )
      .split('\n')
      .filter((commit) => commit !== '' && parseInt(commit.slice(0, 4), 16) % 3 === sample)
      .map((commit) => [digest(commit), commit] as const)
      .sort(([first], [second]) => (first < second ? -1 : 1))
      .slice(0, count)
      .map(([, commit]) => commit),
  );
  return [...new Set(drawn)];
}

/** Null for a commit whose blobs the clone lacks, or so large that it is a bulk import. */
export async function checkCommit(folder: string, head: string, base = `${head}^`) {
  const git = new Git(folder, CLEAN_ENVIRONMENT);
  const labels = { subject: head, base, head };
  const [parent, commit] = (await git.text(['rev-parse', base, head])).split('\n') as string[];
  const revisions = { git, base: parent, head: commit, settings: parent, labels, commits: [] };
  const change = await readChange(revisions).catch((error) => {
    if (error instanceof GitError && error.stderr.includes('unable to read')) return null;
    throw error;
  });
  if (change === null || change.files.length > MOST_FILES) return null;
  const request = { change, settings, personas, trusted: change.baseTree, secretValues: [] };
  const gathered = await gather(request as unknown as ReviewRequest);
  const startedAt = performance.now();
  const results = await runRules(gathered);
  return { ...results, milliseconds: performance.now() - startedAt };
}

export async function printHits(commits: { folder: string; commit: string }[]) {
  const [kinds, times, failures] = [[], [], []] as [string[], number[], string[]];
  for (const { folder, commit } of commits) {
    const result = await checkCommit(folder, commit);
    if (result === null) continue;
    const where = `${folder.split('/').slice(-2).join('/')} ${commit.slice(0, 10)}`;
    times.push(result.milliseconds);
    failures.push(...result.problems.map((problem) => `${where} ${problem}`));
    for (const { reviewers, severity, file, line, quote, why } of result.claims) {
      kinds.push(`${reviewers[0]} ${severity}`);
      console.log(`${kinds.at(-1)} ${where} ${file}:${line}`);
      console.log(`    ${shorten(quote.trim(), 160)}\n    ${why}`);
    }
  }
  for (const failure of failures) console.log(failure);
  figure('Commits checked', times.length);
  figure('Commits left out', commits.length - times.length);
  for (const [kind, hits] of groupBy(kinds.sort(), String)) figure(kind, hits.length);
  figure('Rules that failed', failures.length, { most: 0 });
  figure('Milliseconds a commit, median', percentile(times, 0.5));
  figure('Milliseconds a commit, 95th percentile', percentile(times, 0.95));
}

/** Every hit of every rule on real commits, to be read and judged. `RULES_SAMPLE` is 0, 1 or 2. */
export const rules: Section = {
  needs: ['repositories'],
  async run({ repositories }) {
    const sample = Number(process.env.RULES_SAMPLE ?? 0);
    const folders = readdirSync(repositories).flatMap((owner) =>
      readdirSync(join(repositories, owner)).map((name) => join(repositories, owner, name)),
    );
    await printHits(
      folders.flatMap((folder) =>
        sampleCommits(folder, sample).map((commit) => ({ folder, commit })),
      ),
    );
  },
};
