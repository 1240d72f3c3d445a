import type { ChangedFile } from '../diff/change.js';
import type { Coverage } from '../diff/scope/coverage.js';
import type { Scope } from '../diff/scope/scope.js';
import type { Failure } from '../model/question.js';
import { describeFailures, type PersonaAnswer } from '../panel/ask/ask-personas.js';
import type { FileCoverage, Report } from '../report/report.js';
import { groupBy, unique } from '../support/collections.js';
import { countOf } from '../support/words.js';
import type { Reads } from './material.js';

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

type ReplayInputs = Reads<'last' | 'scope' | 'history' | 'missingModel'>;
export type CoverageInputs = ReplayInputs & Reads<'change' | 'owed' | 'session' | 'only' | 'skip'>;

export function accountForFiles(
  answers: readonly PersonaAnswer[],
  review: CoverageInputs,
): Account & Pick<Report, 'mode'> {
  const { change, scope, owed, last, history, only = [], skip = [] } = review;
  if (review.session === null) {
    return last !== null && isReplay(review)
      ? { ...accountForReplay(change.files, scope, last.problems), mode: last.mode }
      : { ...accountForRules(change.files, scope, review.missingModel), mode: 'rules-only' };
  }
  const account = accountForPanel(change.files, scope, answers);
  // On a pull request the result becomes the record, and a part of the panel cannot vouch for that.
  const isNarrowed = history !== undefined && only.length + skip.length > 0;
  return {
    ...(isNarrowed ? accountForNarrowed(change.files, owed, account) : account),
    mode: 'panel',
  };
}

/** With no model, the last result stands: on request, or where nothing is left to read. */
export function isReplay({ last, scope, history, missingModel }: ReplayInputs): boolean {
  const isCovered = last?.mode === 'panel' && scope.readable.length === 0 && missingModel !== null;
  return last !== null && (history?.reading === 'replay' || isCovered);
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
function accountForPanel(
  files: readonly ChangedFile[],
  scope: Scope,
  answers: readonly PersonaAnswer[],
): Account {
  const readings = answers.flatMap((answer) => answer.batch.map(({ path }) => ({ path, answer })));
  const byPath = groupBy(readings, ({ path }) => path);
  const coverage = listCoverage(files, scope, (path) =>
    coverageFrom((byPath.get(path) ?? []).map(({ answer }) => answer)),
  );
  const unread = coverage.filter(({ path }) => !byPath.has(path));
  const problems = [...describeFailures(answers), ...problemsOf(unread)];
  const gotNothing = answers.length > 0 && answers.every(({ replies }) => replies.length === 0);
  return { files: coverage, problems, status: gotNothing ? 'failed' : statusOf(problems) };
}

/** `missingModel` is why there is no model although one is expected. */
function accountForRules(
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
function accountForReplay(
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
function accountForNarrowed(files: readonly ChangedFile[], owed: Scope, run: Account): Account {
  const reason = 'read by only a part of the panel';
  const coverage = listCoverage(files, owed, () => ({ coverage: 'unreviewed', reason }));
  const debt = `${countOf(owed.readable.length, 'file')} had only a part of the panel. Comment "/review" for a complete review.`;
  const problems = [...run.problems, ...(owed.readable.length > 0 ? [debt] : [])];
  return { files: coverage, problems, status: statusOf(problems) };
}

function coverageFrom(answers: readonly PersonaAnswer[]): Coverage {
  if (answers.length === 0) {
    return { coverage: 'unreviewed', reason: 'every persona that would read it is turned off' };
  }
  const failure = answers.find((answer) => answer.failure !== null)?.failure ?? null;
  const names = (group: readonly PersonaAnswer[]): string =>
    unique(group.map(({ persona }) => persona)).join(', ');
  if (failure === null) return { coverage: 'reviewed', reason: `read by ${names(answers)}` };
  const unfinished = names(answers.filter((answer) => answer.failure !== null));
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
