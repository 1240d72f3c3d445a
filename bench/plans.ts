import { join } from 'node:path';
import { openHistory } from '../src/git/file-history.js';
import { Git } from '../src/git/git.js';
import { GitTree } from '../src/git/tree.js';
import { checkPlan } from '../src/plans/checks/check-plan.js';
import type { CheckContext, PlanFinding } from '../src/plans/checks/problem.js';
import { parsePlan } from '../src/plans/read/parse-plan.js';
import type { Plan } from '../src/plans/read/plan.js';
import { isFinished } from '../src/plans/result/next-step.js';
import { groupBy } from '../src/support/collections.js';
import { shorten } from '../src/support/words.js';
import { CLEAN_ENVIRONMENT } from '../test/support/repository.js';
import { DEFECTS, type Pick } from './plans-defects.js';
import { figure, type Section } from './section.js';

const COMMIT = '925b4ef';
const PLANTINGS = 20;

interface Case {
  plan: Plan;
  context: CheckContext;
  findings: PlanFinding[];
}

async function timeAll(git: Git) {
  const [startedAt, usage] = [performance.now(), process.cpuUsage()];
  const tree = new GitTree(git, COMMIT);
  const texts = await tree.read(
    (await tree.paths()).filter((path) => /^docs\/plans\/.*\.md$/.test(path)),
  );
  for (const [path, text] of texts)
    await checkPlan(parsePlan(path, text), { tree, today: '2026-09-01' });
  const { user, system } = process.cpuUsage(usage);
  figure('Plans', texts.size);
  figure('Seconds for all, without history', (performance.now() - startedAt) / 1000, { most: 3 });
  figure('Seconds of CPU', (user + system) / 1e6);
  return new Set(texts.keys());
}

/** Each plan as it was added, in the repository of that day. */
async function readCases(git: Git, paths: Set<string>) {
  const log = await git.text([
    'log',
    '--no-renames',
    '--diff-filter=A',
    '--name-only',
    '--format=%x00%H %cs',
    COMMIT,
    '--',
    'docs/plans',
  ]);
  const cases: Case[] = [];
  for (const record of log.split('\0').slice(1)) {
    const [commit = '', today = '', ...added] = record.trim().split(/\s+/);
    const context = {
      tree: new GitTree(git, commit),
      today,
      history: await openHistory(git, commit),
    };
    for (const [path, text] of await context.tree.read(
      added.filter((name) => paths.delete(name)),
    )) {
      const changes = (await context.history?.sinceLastEdit(path)) ?? null;
      const own = { ...context, history: { sinceLastEdit: async () => changes } };
      const plan = parsePlan(path, text);
      cases.push({ plan, context: own, findings: await checkPlan(plan, own) });
    }
  }
  return cases;
}

function printHits(cases: Case[], verbose = false) {
  const hits = cases.flatMap(({ plan, findings }) => findings.map((hit) => ({ ...hit, plan })));
  for (const { check, severity, plan, line, title, quote } of verbose ? hits : []) {
    console.log(`${severity} ${check} ${plan.path}:${line} ${title}\n    ${shorten(quote, 200)}`);
  }
  figure('Plans with units', cases.filter(({ plan }) => plan.units.length > 0).length);
  figure('Plans with a finding', cases.filter(({ findings }) => findings.length > 0).length);
  const kinds = hits.map(({ check, severity }) => `${severity} ${check}`).sort();
  for (const [kind, same] of groupBy(kinds, String)) figure(kind, same.length);
}

async function plantDefects(cases: Case[], verbose = false) {
  let seed = Number(process.env.PLANS_SEED ?? 1);
  const pick: Pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length]!;
  for (const [name, plant] of Object.entries(DEFECTS)) {
    const count = (findings: PlanFinding[]) =>
      findings.filter(({ check }) => name.startsWith(check)).length;
    const left = cases.filter(({ plan }) => !isFinished(plan));
    const results: boolean[] = [];
    while (results.length < PLANTINGS && left.length > 0) {
      const { plan, context, findings } = left.splice(left.indexOf(pick(left)), 1)[0]!;
      const lines = [...plan.lines];
      if (plant(plan, lines, pick) === false) continue;
      const found = await checkPlan(parsePlan(plan.path, lines.join('\n')), context);
      results.push(count(found) > count(findings));
      const edited = lines.findIndex((text, index) => text !== plan.lines[index]);
      if (verbose && !results.at(-1)) {
        console.log(
          `Missed in ${plan.path}:${edited + 1} ${shorten(plan.lines[edited - 1] ?? '', 90)} | ${shorten(lines[edited]!, 120)}`,
        );
      }
    }
    const share = results.filter(Boolean).length / results.length;
    figure(`Caught, ${name} (${results.length} planted)`, share, { least: 0.9 });
  }
}

/** `PLANS_SEED` chooses where the defects are planted. */
export const plans: Section = {
  needs: ['repositories'],
  async run({ repositories, verbose }) {
    const git = new Git(
      join(repositories, 'EveryInc/compound-engineering-plugin'),
      CLEAN_ENVIRONMENT,
    );
    const cases = await readCases(git, await timeAll(git));
    printHits(cases, verbose);
    await plantDefects(cases, verbose);
  },
};
