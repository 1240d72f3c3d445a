import { linesOf, type ChangedFile } from '../../src/diff/change.js';
import { readChange } from '../../src/diff/read-change.js';
import { LocalRepository } from '../../src/git/local-repository.js';
import {
  rangeRevisions,
  stagedRevisions,
  unmergedRevisions,
} from '../../src/git/local-revisions.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../support/repository.js';

/** The change that a range, `--staged` or no target names in a folder. */
export async function readTarget(folder: string, target?: string) {
  const repository = await LocalRepository.find(folder, CLEAN_ENVIRONMENT, temporaryFolder());
  if (repository === null) throw new Error(`${folder} is not in a repository.`);
  if (target === undefined) return readChange(await unmergedRevisions(repository));
  if (target === '--staged') return readChange(await stagedRevisions(repository));
  return readChange(await rangeRevisions(repository, target));
}

export async function summaryOf(folder: string, target?: string) {
  const { subject, files } = await readTarget(folder, target);
  return `${subject}: ${files.map(({ path }) => path).join(' ')}`;
}

export function numberedLines(count: number, word = 'line') {
  return Array.from({ length: count }, (_, index) => `${word} ${index + 1}\n`).join('');
}

/** Such as `+3 text`, numbered on the side where the line exists. */
export function editsOf(file: ChangedFile) {
  return linesOf(file).flatMap(({ kind, text, oldLine, newLine }) => {
    if (kind === 'context') return [];
    return kind === 'added' ? `+${newLine} ${text}` : `-${oldLine} ${text}`;
  });
}

export function byPath<File extends { path: string }, Value>(
  files: File[],
  pick: (file: File) => Value,
) {
  return Object.fromEntries(files.map((file) => [file.path, pick(file)]));
}
