import type { ChangedFile } from '../diff/change.js';
import type { Failure } from '../model/question.js';
import type { FileCoverage, Report } from '../report/report.js';
import { groupBy, unique } from '../support/collections.js';
import { countOf, listSome } from '../support/words.js';
import type { Coverage, Scope } from '../diff/scope/scope.js';
import type { Opinion } from '../panel/ask/ask-personas.js';

const FAILURE_NAMES: Readonly<Record<Failure['kind'], string>> = {
  refused: 'the model refused',
  unreadable: 'the reply was unreadable',
  timeout: 'the time ran out',
  budget: 'the token budget ran out',
  credentials: 'the key was rejected',
  'no-credit': 'the account has no credit',
  'too-large': "too large for the model's context window",
  rejected: 'the provider rejected the request',
  unavailable: 'the provider was unavailable',
  cancelled: 'the review was cancelled',
};

export interface Account extends Pick<Report, 'status' | 'problems'> {
  files: FileCoverage[];
}

export function listCoverage(
  files: readonly ChangedFile[],
  scope: Scope,
  ofReadable: (path: string) => Coverage,
): FileCoverage[] {
  return files.map(({ path, additions, deletions }) => ({
    path,
    additions,
    deletions,
    ...(scope.setAside.get(path) ?? ofReadable(path)),
  }));
}

/** Accounts for every changed file. It is reviewed only if all its personas answered in full. */
export function accountForPanel(
  files: readonly ChangedFile[],
  scope: Scope,
  opinions: readonly Opinion[],
): Account {
  const readings = opinions.flatMap((opinion) =>
    opinion.batch.map(({ path }) => ({ path, opinion })),
  );
  const byPath = groupBy(readings, ({ path }) => path);
  const coverage = listCoverage(files, scope, (path) =>
    coverageFrom((byPath.get(path) ?? []).map(({ opinion }) => opinion)),
  );
  const unread = coverage.filter(({ path }) => !byPath.has(path));
  const problems = [...describeFailures(opinions), ...problemsOf(unread)];
  const gotNothing = opinions.length > 0 && opinions.every(({ replies }) => replies.length === 0);
  return { files: coverage, problems, status: gotNothing ? 'failed' : statusOf(problems) };
}

/** `missingModel` is why there is no model although one is expected. */
export function accountForRules(
  files: readonly ChangedFile[],
  scope: Scope,
  missingModel: string | null,
): Account {
  const coverage = listCoverage(files, scope, () =>
    missingModel === null
      ? { coverage: 'reviewed', reason: 'checked by rules only' }
      : { coverage: 'unreviewed', reason: 'no model; checked by rules only' },
  );
  const problems = missingModel === null ? problemsOf(coverage) : [missingModel];
  return { files: coverage, problems, status: statusOf(problems) };
}

/** With no model asked, what the last review left unread is still unread, for the same reasons. */
export function accountForReplay(
  files: readonly ChangedFile[],
  scope: Scope,
  earlierProblems: readonly string[],
): Account {
  const reason = 'the last review did not finish it';
  const coverage = listCoverage(files, scope, () => ({ coverage: 'unreviewed', reason }));
  const own = problemsOf(coverage);
  const problems = own.length > 0 && earlierProblems.length > 0 ? [...earlierProblems] : own;
  return { files: coverage, problems, status: statusOf(problems) };
}

/** A run with only some personas leaves owed whatever was owed before it. */
export function accountForNarrowed(
  files: readonly ChangedFile[],
  owed: Scope,
  run: Account,
): Account {
  const reason = 'read by only a part of the panel';
  const coverage = listCoverage(files, owed, () => ({ coverage: 'unreviewed', reason }));
  const debt = `${countOf(owed.readable.length, 'file')} had only a part of the panel. Comment "/review" for a complete review.`;
  const problems = [...run.problems, ...(owed.readable.length > 0 ? [debt] : [])];
  return { files: coverage, problems, status: statusOf(problems) };
}

function describeFailures(opinions: readonly Opinion[]): string[] {
  const failed = opinions.flatMap(({ persona, failure }) => (failure ? { persona, failure } : []));
  // The budget's message names the size of each request, but they all have one cause.
  const byCause = groupBy(failed, ({ failure }) =>
    failure.kind === 'budget' ? failure.kind : failure.message,
  );
  return [...byCause.values()].map((group) => {
    const personas = listSome(unique(group.map(({ persona }) => persona)), 4);
    return `${personas} did not finish. ${group[0]?.failure.message ?? ''}`;
  });
}

function coverageFrom(opinions: readonly Opinion[]): Coverage {
  if (opinions.length === 0) {
    return { coverage: 'unreviewed', reason: 'every persona that would read it is turned off' };
  }
  const failure = opinions.find((opinion) => opinion.failure !== null)?.failure ?? null;
  const names = (group: readonly Opinion[]): string =>
    unique(group.map(({ persona }) => persona)).join(', ');
  if (failure === null) return { coverage: 'reviewed', reason: `read by ${names(opinions)}` };
  const unfinished = names(opinions.filter((opinion) => opinion.failure !== null));
  return { coverage: 'unreviewed', reason: `${FAILURE_NAMES[failure.kind]} (${unfinished})` };
}

function problemsOf(files: readonly FileCoverage[]): string[] {
  const unreviewed = files.filter(({ coverage }) => coverage === 'unreviewed');
  return [...groupBy(unreviewed, ({ reason }) => reason)].map(
    ([reason, group]) => `${countOf(group.length, 'file')} could not be read: ${reason}.`,
  );
}

function statusOf(problems: readonly string[]): Report['status'] {
  return problems.length === 0 ? 'complete' : 'partial';
}
