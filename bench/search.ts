import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { panel } from '../test/support/panel-script.js';
import { BUILD } from '../test/support/product.js';
import { TestRepository } from '../test/support/repository.js';
import { startScriptedModel, type Script } from '../test/support/scripted-model.js';
import { busyPanel } from './busy-panel.js';
import { readCases, type Case } from './cases.js';
import { figure, percentile, type Section } from './section.js';
import { timeCommand, timeNode } from './usage.js';

const PULL_REQUEST = { repo: 'cline/cline', number: 5524 };
const NEIGHBOURS = [
  'cline/cline',
  'excalidraw/excalidraw',
  'sveltejs/svelte',
  'ollama/ollama',
  'ppy/osu',
];
const RUNS = 3;

/** A real pull request, in a repository that holds several other projects beside its own. */
function monorepo({ folder, base, head }: Case, repositories: string) {
  const repository = new TestRepository();
  const ask = (cwd: string, ...question: string[]) =>
    execFileSync('git', ['rev-parse', ...question], { cwd, encoding: 'utf8' }).trim();
  const clones = NEIGHBOURS.map((name) => join(repositories, name));
  const stores = [folder, ...clones].map((clone) =>
    ask(clone, '--path-format=absolute', '--git-path', 'objects'),
  );
  writeFileSync(join(repository.path, '.git/objects/info/alternates'), stores.join('\n'));
  for (const [branch, commit] of Object.entries({ main: base, change: head })) {
    repository.git('read-tree', commit);
    for (const [index, clone] of clones.entries())
      repository.git('read-tree', `--prefix=projects/${index}/`, ask(clone, 'HEAD^{tree}'));
    const parents = branch === 'main' ? [] : ['-p', 'main'];
    // A clone may lack its largest files.
    const tree = repository.git('write-tree', '--missing-ok');
    repository.git(
      'update-ref',
      `refs/heads/${branch}`,
      repository.git('commit-tree', ...parents, '-m', 'Change', tree),
    );
  }
  return repository;
}

async function medianOf<Run extends { processorSeconds: number }>(run: () => Promise<Run>) {
  const runs: Run[] = [];
  while (runs.length < RUNS) runs.push(await run());
  const median = percentile(
    runs.map(({ processorSeconds }) => processorSeconds),
    0.5,
  );
  return runs.find(({ processorSeconds }) => processorSeconds === median)!;
}

async function review(cwd: string, script: Script) {
  const model = await startScriptedModel(script);
  const commandLine = [`${BUILD}/cli.js`, 'review', 'main..change', '--format', 'json'];
  return medianOf(async () => {
    const run = await timeNode(commandLine, { cwd, environment: model.environment });
    if (run.code > 1) throw new Error(`The review was not complete: ${run.stderr}`);
    return run;
  }).finally(model.close);
}

/** A whole review in a large repository, in units of one `git grep` for a word that is not there. */
export const search: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    const chosen = readCases(inputs).find(
      ({ repo, number }) => repo === PULL_REQUEST.repo && number === PULL_REQUEST.number,
    )!;
    const repository = monorepo(chosen, inputs.repositories);
    const cwd = repository.path;
    const sizes = repository.git('ls-tree', '-r', '-l', 'change').match(/\d+(?=\t)/g)!;
    figure('Files', sizes.length);
    figure('Their megabytes', sizes.reduce((sum, size) => sum + Number(size), 0) / 2 ** 20);
    const pass = await medianOf(() =>
      timeCommand(['git', 'grep', 'nowhereWritten', 'change'], { cwd }),
    );
    figure('One pass of git grep, processor seconds', pass.processorSeconds);
    const quiet = await review(cwd, panel());
    figure('A review without look-ups, passes', quiet.processorSeconds / pass.processorSeconds);
    const busy = await review(cwd, busyPanel);
    figure('A review with look-ups, passes', busy.processorSeconds / pass.processorSeconds, {
      most: 5,
    });
    figure('The same by the clock', busy.seconds / pass.seconds);
    figure('The same, peak megabytes', busy.megabytes, { most: 500 });
  },
};
