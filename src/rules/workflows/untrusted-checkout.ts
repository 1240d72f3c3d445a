import type { DiffLine } from '../../diff/change.js';
import { isAdded } from '../head-lines.js';
import type { Rule, RuleHit } from '../rule.js';
import { mayBeGuarded, readWorkflows, type Workflow } from './read-workflows.js';
import { ancestorsOf, childOf, valueOf, type Entry } from './yaml-entries.js';

const TRIGGER = 'pull_request_target';
const FORK_COMMIT = /pull_request\.(?:head\.sha|merge_commit_sha)|\bpull\/.*\/(?:head|merge)/i;
const FORK_BRANCH = /pull_request\.head\.ref|github\.head_ref/i;
const FORK_REPOSITORY = /pull_request\.head\.repo\./i;
const CHECKOUT_COMMAND = /\bgh pr checkout\b|\bgit (?:checkout|switch)\b(?!.* -- ).*head\.sha/i;
/** Commands that run what the working folder tells them to. */
const RUNS_CODE =
  /(?:^|[;&|(])[ \t"']*(?:sudo )?(?:(?:npm|pnpm|bun) (?:ci|i|install|run|test|build)\b(?!.*(?:--ignore-scripts| -g\b|--global))|(?:yarn|make|mvn|gradle|pytest|tox|nox|rake)(?![\w=-])|(?:cargo|go|dotnet) (?:build|test|run|generate)\b|pip3? install (?:-[er] )?(?:\.|requirements)|(?:uv|poetry) (?:run|sync|install)\b|(?:bundle|composer) (?:install|exec)\b|\.\/\w|(?:bash|sh|node|python3?) [\w.][\w./-]*\.\w+)/m;
/** Only the project's own people get past these. */
const NO_FORKS =
  /head\.repo\.full_name\s*==\s*github\.repository|github\.repository\s*==\s*\S*head\.repo\.full_name|head\.repo\.fork\s*==\s*false|!\s*\S*head\.repo\.fork|pull_request\.merged(?!\s*(?:==\s*false|!=))|event_name\s*(?:!=\s*'pull_request_target'|==\s*'(?!pull_request_target'))/i;

interface Checkout {
  step: Entry;
  line: DiffLine;
}

export const untrustedCheckout: Rule = {
  name: 'untrusted-checkout',
  description: "A fork's code checked out under `pull_request_target`, which holds the secrets.",
  async check({ headTree }, { files }) {
    const workflows = await readWorkflows(files, headTree, /\S/);
    return workflows.flatMap((workflow) =>
      workflow.entries.flatMap(checkoutIn).flatMap((checkout) => judge(checkout, workflow)),
    );
  },
};

function checkoutIn(step: Entry): Checkout[] {
  if (step.key !== '-') return [];
  const run = childOf(step, 'run');
  const command = run?.lines.find((_line, index) => CHECKOUT_COMMAND.test(run.values[index] ?? ''));
  if (command !== undefined) return [{ step, line: command }];
  const inputs = childOf(step, 'with');
  const ref = childOf(inputs, 'ref');
  if (ref === undefined || !/actions\/checkout@/i.test(valueOf(childOf(step, 'uses')))) return [];
  // A branch name alone is looked up in the base repository, where a fork's branch is not.
  const isFork = FORK_REPOSITORY.test(valueOf(childOf(inputs, 'repository')));
  const takesFork = FORK_COMMIT.test(valueOf(ref)) || (isFork && FORK_BRANCH.test(valueOf(ref)));
  return takesFork ? [{ step, line: ref.lines[0] }] : [];
}

function judge({ step, line }: Checkout, workflow: Workflow): RuleHit[] {
  const trigger = workflow.triggers.get(TRIGGER);
  if (trigger === undefined || excludesForks(step)) return [];
  const running = linesThatRunCode(step, line);
  const anchor = [line, trigger, ...running].find(isAdded);
  if (anchor === undefined) return [];
  const isRun = running.length > 0;
  const isOpen = !mayBeGuarded(childOf(step, 'with') ?? step.children[0] ?? step, workflow);
  const effect = isRun
    ? `Line ${running[0]?.newLine ?? 0} then runs it, so the author of a pull request can take them.`
    : 'Any step that builds, installs or loads settings from it hands them to its author.';
  return [
    {
      file: workflow.path,
      lines: [anchor],
      severity: !isRun ? 'P2' : isOpen && !isRefused(step) ? 'P0' : 'P1',
      title: "A fork's code is checked out with the repository's secrets",
      why: `\`${TRIGGER}\` runs with secrets and a write token, and line ${line.newLine} checks out the pull request's own code. ${effect} Run that code under \`pull_request\`, and do the privileged part in a \`workflow_run\` workflow.`,
    },
  ];
}

/** An environment is how a job is made to wait for a maintainer's approval. */
function excludesForks(step: Entry): boolean {
  if (ancestorsOf(step).some((owner) => childOf(owner, 'environment'))) return true;
  return [step, ...ancestorsOf(step)]
    .map((owner) => valueOf(childOf(owner, 'if')))
    .some((condition) => condition.split('||').every((way) => NO_FORKS.test(way)));
}

/** From version 7 the action fails on a fork's code unless it is told not to. */
function isRefused(step: Entry): boolean {
  const version = Number(/@v(\d+)/.exec(valueOf(childOf(step, 'uses')))?.[1] ?? 0);
  return version >= 7 && childOf(childOf(step, 'with'), 'allow-unsafe-pr-checkout') === undefined;
}

/** After the checkout, and until another one replaces it. In a side folder, only steps that name it. */
function linesThatRunCode(step: Entry, checkout: DiffLine): DiffLine[] {
  const steps = step.parent?.children ?? [step];
  const later = steps.slice(steps.indexOf(step));
  const end = later.findIndex((each) => each !== step && replacesFolder(each));
  const folder = folderOf(step);
  return later
    .slice(0, end === -1 || folder !== '' ? undefined : end)
    .filter(({ children }) => children.some((child) => worksIn(child, folder)))
    .flatMap(({ children }) => children)
    .flatMap(({ key, lines, values }) =>
      lines.filter((_line, index) => runsCode(key, values[index] ?? '')),
    )
    .filter(({ newLine }) => newLine >= checkout.newLine);
}

function folderOf(step: Entry): string {
  return valueOf(childOf(childOf(step, 'with'), 'path')).replace(/^["']?\.?\/?|["']$/g, '');
}

function replacesFolder(step: Entry): boolean {
  return /actions\/checkout@/i.test(valueOf(childOf(step, 'uses'))) && folderOf(step) === '';
}

function worksIn(entry: Entry, folder: string): boolean {
  const value = valueOf(entry);
  if (folder === '' || value.includes(`cd ${folder}`)) return true;
  return entry.key === 'working-directory' && value.includes(folder);
}

function runsCode(key: string, value: string): boolean {
  return key === 'run' ? RUNS_CODE.test(value) : key === 'uses' && /^["']?\.\//.test(value);
}
