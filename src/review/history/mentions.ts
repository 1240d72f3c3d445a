import { posix } from 'node:path';
import { linesOf, type ChangedFile } from '../../diff/change.js';
import type { Finding } from '../../findings/finding.js';
import { distinctiveNames } from '../../panel/verify/search-claim.js';
import { unique } from '../../support/collections.js';
import { isKeyword, wordsOf } from './concerns-push.js';

const WORD = /[A-Za-z_]\w{2,}/g;

/** The names that a finding rests on: those it singles out, and those of its code that it uses or calls. */
export function namesOf(finding: Finding): string[] {
  const { title, why, quote } = finding;
  const said = new Set(`${title} ${why}`.match(WORD));
  const quoted = (quote.match(WORD) ?? []).filter(
    (word) => said.has(word) || quote.includes(`${word}(`),
  );
  return unique([...distinctiveNames(finding), ...quoted]).filter((name) => !isKeyword(name));
}

/** Whether it is the finding's own file, or one that the finding names. */
export function namesPath({ file, title, why, quote }: Finding, path: string): boolean {
  return path === file || `${title} ${why} ${quote}`.includes(posix.basename(path));
}

/** The files whose changes have to do with a finding, those with the most of its names first. */
export function filesAbout(finding: Finding, files: readonly ChangedFile[]): ChangedFile[] {
  const names = namesOf(finding);
  const scored = files.map((file) => {
    const words = wordsOf(linesOf(file));
    const count = names.filter((name) => words.has(name)).length;
    return { file, score: count + Number(namesPath(finding, file.path)) };
  });
  return scored
    .filter(({ score }) => score > 0)
    .sort((first, second) => second.score - first.score)
    .map(({ file }) => file);
}
