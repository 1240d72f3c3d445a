import type { SecretMasker } from '../../code/secret-masker.js';
import type { Settings } from '../../config/settings.js';
import type { Change } from '../../diff/change.js';
import { showPath } from '../../diff/show-diff.js';
import type { Tree } from '../../git/tree.js';
import { GitHubError } from '../../github/errors.js';
import type { ReadIssue } from '../../github/linked-issues.js';
import { fence } from '../../model/fence.js';
import { mayBePlan } from '../../plans/find-plans.js';
import { splitLines } from '../../support/decode-text.js';
import { matchGlobs } from '../../support/globs.js';
import { shorten } from '../../support/words.js';
import { findLinks, withoutComments } from './find-links.js';

const MOST_PLANS = 3;
const MOST_ISSUES = 2;
const SOURCE_CHARACTERS = 80_000;

/** The repository's address on the web, and its issues. */
export interface Tracker {
  webUrl: string;
  readIssue: ReadIssue;
}

export interface TaskSource {
  name: string;
  text: string;
  /** Only the change under review has it, so its author can reword it with any push. */
  isNew?: boolean;
}

/** What the change says it delivers. All of it is masked. */
export interface StatedTask {
  sources: TaskSource[];
  notes: string[];
  /** Why a source that may exist could not be read. */
  problem: string | null;
}

interface TaskInputs {
  change: Change;
  trusted: Tree;
  settings: Settings;
  plan?: TaskSource | undefined;
  tracker?: Tracker;
}

const NO_TASK: StatedTask = { sources: [], notes: [], problem: null };

export async function readTask(request: TaskInputs, masker: SecretMasker): Promise<StatedTask> {
  const parts = request.plan
    ? [{ ...NO_TASK, sources: [request.plan] }]
    : await readLinked(request);
  const sources = parts.flatMap((part) => part.sources);
  const masked = await Promise.all(
    sources.map(async (source) => ({
      ...source,
      name: await masker.mask(source.name),
      text: await masker.mask(source.text),
    })),
  );
  const cuts = masked
    .filter(({ text }) => text.length > SOURCE_CHARACTERS)
    .map(({ name }) => `Only the start of ${name} was read.`);
  return {
    sources: masked.map((source) => ({ ...source, text: shorten(source.text, SOURCE_CHARACTERS) })),
    notes: [...parts.flatMap((part) => part.notes), ...cuts],
    problem: parts.find((part) => part.problem !== null)?.problem ?? null,
  };
}

export function showSources(sources: readonly TaskSource[]): string {
  return sources
    .map(({ name, text }) => fence('source', `${showPath(name)}:\n${text}`))
    .join('\n\n');
}

async function readLinked(request: TaskInputs): Promise<StatedTask[]> {
  const { change, tracker } = request;
  const links = findLinks(`${change.title}\n${change.description}`, tracker?.webUrl);
  const issues = tracker
    ? links.issues.slice(0, MOST_ISSUES).map((number) => readIssue(number, tracker))
    : [];
  return Promise.all([readPlans(links.paths, request), ...issues]);
}

async function readPlans(
  linked: readonly string[],
  { change, trusted, settings }: TaskInputs,
): Promise<StatedTask> {
  const matches = matchGlobs(settings.plans.paths);
  const paths = linked.filter((path) => mayBePlan(path) && matches(path));
  // A change to plans alone names them because it writes them, not because it delivers them.
  if (paths.length === 0 || change.files.every(({ path }) => matches(path))) return NO_TASK;
  const inBase = (path: string): string =>
    change.files.find((file) => file.path === path && file.status === 'renamed')?.oldPath ?? path;
  const [base, head] = await Promise.all([
    trusted.read(paths.map(inBase)),
    change.headTree.read(paths),
  ]);
  const sources = paths.flatMap((name): TaskSource[] => {
    const text = base.get(inBase(name)) ?? head.get(name);
    return text === undefined ? [] : [{ name, text, isNew: !base.has(inBase(name)) }];
  });
  const notes =
    sources.length > MOST_PLANS ? [`Only the first ${MOST_PLANS} plans were read.`] : [];
  return { ...NO_TASK, sources: sources.slice(0, MOST_PLANS), notes };
}

async function readIssue(number: number, tracker: Tracker): Promise<StatedTask> {
  try {
    const { title, body, url } = await tracker.readIssue(number);
    const isOwn = url.toLowerCase() === `${tracker.webUrl}/issues/${number}`.toLowerCase();
    const text = `# ${title}\n\n${withoutComments(body)}`;
    if (!isOwn || !(await hasCriteria(text))) return NO_TASK;
    return { ...NO_TASK, sources: [{ name: `issue ${number}`, text }] };
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    if (error.kind === 'not-found') return NO_TASK;
    if (error.kind !== 'forbidden') return { ...NO_TASK, problem: error.message };
    return { ...NO_TASK, notes: [`Issue ${number} was not read: grant \`issues: read\`.`] };
  }
}

async function hasCriteria(text: string): Promise<boolean> {
  // Most reviews link no issue, and need not wait for a Markdown parser to load.
  const { MOST_PLAN_LINES, parsePlan } = await import('../../plans/read/parse-plan.js');
  const readable = splitLines(shorten(text, SOURCE_CHARACTERS)).slice(0, MOST_PLAN_LINES);
  return parsePlan('issue', readable.join('\n')).acceptanceCriteria.length > 0;
}
