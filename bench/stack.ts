import type { Stack } from '../src/report/stack.js';
import { unique } from '../src/support/collections.js';
import { conclaveJson } from '../test/support/product.js';
import { proposeIn } from '../test/support/stack.js';
import { readCases } from './cases.js';
import { borrowClone, git, squash, unrelatedRuns, type RealCommit } from './mixed-changes.js';
import { figure, mean, percentile, type Inputs, type Section } from './section.js';
import { syntheticChange } from './synthetic.js';

const MIXED_CHANGES = 30;

interface Outcome {
  run: RealCommit[];
  stack: Stack | null;
  endsInHead: boolean;
}

async function realPullRequests(inputs: Inputs) {
  let suggested = 0;
  for (const { repo, number, base, head, title, folder } of readCases(inputs)) {
    const proposal = await proposeIn(folder, `${base}..${head}`, { isAsked: false, title });
    if (proposal.stack) suggested++;
    const said = proposal.stack ? proposal.stack.reasons.join(' ') : proposal.reason;
    if (inputs.verbose || proposal.stack) console.log(`${repo} ${number}: ${said}`);
  }
  figure('Real pull requests that get a suggestion', suggested, { most: 3 });
}

/** The repositories take turns. No run is in two samples. */
function sampleRuns(inputs: Inputs, sample: number) {
  const folders = unique(readCases(inputs).map(({ folder }) => folder));
  const sources = folders.map((folder) => ({
    clone: borrowClone(folder),
    runs: unrelatedRuns(folder),
  }));
  const drawn: { clone: string; run: RealCommit[] }[] = [];
  while (sources.length > 0 && drawn.length < MIXED_CHANGES * (sample + 1)) {
    const source = sources.shift()!;
    const { value: run } = source.runs.next();
    if (run === undefined) continue;
    drawn.push({ clone: source.clone, run });
    sources.push(source);
  }
  return drawn.slice(MIXED_CHANGES * sample);
}

async function splitAndApply(clone: string, run: RealCommit[]): Promise<Outcome> {
  const head = squash(clone, run);
  const range = `${run[0]!.parent}..${head}`;
  const { stack } = (await conclaveJson(['stack', range, '--apply'], { cwd: clone })).report;
  if (stack === null) return { run, stack, endsInHead: false };
  const top = stack.layers.at(-1).branch;
  const [built, wanted] = git(clone, 'rev-parse', `${top}^{tree}`, `${head}^{tree}`).split('\n');
  const commits = git(clone, 'rev-list', '--count', `${run[0]!.parent}..${top}`);
  return { run, stack, endsInHead: built === wanted && Number(commits) === stack.layers.length };
}

function show({ run, stack }: Outcome) {
  console.log(
    `\n${run.map(({ id, subject }, index) => `${'ABC'[index]} ${id.slice(0, 10)} ${subject}`).join('\n')}`,
  );
  for (const { title, files } of stack?.layers ?? []) {
    console.log(`  ${title}`);
    for (const path of files) {
      console.log(`    ${'ABC'[run.findIndex((commit) => commit.files.includes(path))]} ${path}`);
    }
  }
}

/** For each original commit, the layer of each of its files. */
function placesOf({ run, stack }: Outcome) {
  const layerOf = (path: string) => stack!.layers.findIndex(({ files }) => files.includes(path));
  return run.map(({ files }) => files.map(layerOf));
}

const pairsOf = <Item>(items: Item[]) =>
  items.flatMap((first, index) => items.slice(index + 1).map((second) => [first, second] as const));
const percent = (results: boolean[]) => 100 * mean(results.map(Number));

/** Only split changes are scored, since one that is left whole keeps everything together. */
async function mixedChanges(inputs: Inputs) {
  const outcomes: Outcome[] = [];
  for (const { clone, run } of sampleRuns(inputs, Number(process.env.STACK_SAMPLE ?? 0))) {
    outcomes.push(await splitAndApply(clone, run));
    if (inputs.verbose) show(outcomes.at(-1)!);
  }
  const split = outcomes.filter(({ stack }) => stack !== null);
  const commits = split.flatMap(placesOf).filter(({ length }) => length > 1);
  const together = commits.flatMap(pairsOf).map(([first, second]) => first === second);
  const whole = commits.map((places) => new Set(places).size === 1);
  const apart = split
    .flatMap((outcome) => pairsOf(placesOf(outcome)))
    .map(([first, second]) => first.every((layer) => !second.includes(layer)));
  figure('Mixed changes', outcomes.length, { least: MIXED_CHANGES });
  figure('Split when asked', split.length);
  figure('Suggested unasked', split.filter(({ stack }) => stack!.isSuggested).length);
  figure('Pairs of files of one commit that share a layer, percent', percent(together), {
    least: 90,
  });
  figure('Commits of several files that stay whole, percent', percent(whole));
  figure('Pairs of commits that share no layer, percent', percent(apart));
  figure('Applied stacks with a wrong tree', split.filter(({ endsInHead }) => !endsInHead).length, {
    most: 0,
  });
}

/** The whole process, from reading the change to the printed proposal. The median run. */
async function largeChange() {
  const { path } = syntheticChange(3000, 100_000);
  const seconds: number[] = [];
  for (let run = 0; run < 3; run++) {
    const startedAt = performance.now();
    const { report } = await conclaveJson(['stack', 'main..change'], { cwd: path });
    seconds.push((performance.now() - startedAt) / 1000);
    if (report.stack === null) throw new Error(`The large change was not split: ${report.reason}`);
  }
  figure('Planning 100,000 lines in 3,000 files, seconds', percentile(seconds, 0.5), { most: 5 });
}

/** `STACK_SAMPLE` picks other mixed changes: 0, 1 and 2 were tuned on, and 3 was not. */
export const stack: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    await realPullRequests(inputs);
    await mixedChanges(inputs);
    await largeChange();
  },
};
