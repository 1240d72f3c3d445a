import { statSync } from 'node:fs';
import { z } from 'zod';
import { LocalRepository } from '../../src/git/local-repository.js';
import { rangeRevisions } from '../../src/git/local-revisions.js';
import type { Environment } from '../../src/support/environment.js';
import { messageOf, UsageError } from '../../src/support/errors.js';
import { shorten } from '../../src/support/words.js';
import { readCasesFile, type Case } from '../cases.js';
import type { Options } from './options.js';

const LABELS = ['valid', 'rejected'];

export const nameOf = ({ repo, number }: Pick<Case, 'repo' | 'number'>) => `${repo}#${number}`;

export function loadCases({ cases: path, repositories, only }: Options): Case[] {
  const cases = readCases(path, repositories);
  const isNamed = (each: Case, name: string) => [`${each.number}`, nameOf(each)].includes(name);
  const unknown = only.find((name) => !cases.some((each) => isNamed(each, name)));
  if (unknown !== undefined) {
    throw new UsageError(`${path} has no pull request ${unknown}.`, 'Check --only.');
  }
  return cases.filter((each) => only.length === 0 || only.some((name) => isNamed(each, name)));
}

function readCases(path: string, repositories: string) {
  try {
    const cases = readCasesFile(path, repositories);
    if (cases.length === 0) throw new Error('it lists no case');
    cases.forEach(checkComments);
    return cases;
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    const problem = `Cannot use the cases file ${path}: ${shorten(cause, 1000)}.`;
    throw new UsageError(problem, 'docs/evaluation.md describes its format.');
  }
}

function checkComments(each: Case) {
  for (const { label, from_line, to_line } of each.comments) {
    if (!LABELS.includes(label)) {
      throw new Error(`${nameOf(each)} has the label "${label}", not ${LABELS.join(' or ')}`);
    }
    if (to_line < from_line) {
      throw new Error(`${nameOf(each)} has a comment from line ${from_line} back to ${to_line}`);
    }
  }
}

export async function findRevisions(each: Case, environment: Environment, scratch: string) {
  const { folder, base, head } = each;
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const repository = isFolder ? await LocalRepository.find(folder, environment, scratch) : null;
  if (repository === null) {
    const remedy = `Clone ${each.repo} there, or check --repositories.`;
    throw new UsageError(`${nameOf(each)}: there is no clone at ${folder}.`, remedy);
  }
  for (const commit of [base, head]) {
    if ((await repository.findCommit(commit)) !== null) continue;
    const remedy = `Run "git fetch origin ${commit}" there.`;
    throw new UsageError(`${nameOf(each)}: ${folder} lacks the commit ${commit}.`, remedy);
  }
  return rangeRevisions(repository, `${base}..${head}`);
}
