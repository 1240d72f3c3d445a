import type { Finding } from '../findings/finding.js';
import { wordingOf, type Wording } from '../findings/same-defect.js';
import { compareMeaning, haveSameMeaning } from '../findings/same-meaning.js';
import { matchGlobs } from '../support/globs.js';
import type { Note } from './note.js';

/** Only a star makes a glob, since `pages/[id].tsx` is a file. */
export function coversPath({ paths }: Note, file: string): boolean {
  return paths.some((written) => {
    const path = written.replaceAll('\\', '/').replace(/^\.?\/|\/$/g, '');
    if (path.includes('*')) return matchGlobs([path])(file);
    return file === path || file.startsWith(`${path}/`);
  });
}

export function describesSameProblem(note: Note, finding: Wording): boolean {
  return haveSameMeaning(problemOf(note), wordingOf(finding), finding.quote);
}

/** A silenced finding is seen by nobody, so on other code than the dismissed it takes a surer match. */
export function dismisses(note: Note, finding: Wording & Pick<Finding, 'id' | 'file'>): boolean {
  if (!coversPath(note, finding.file)) return false;
  if (note.findingId === finding.id) return describesSameProblem(note, finding);
  return compareMeaning(problemOf(note), wordingOf(finding), finding.quote) === 'same';
}

export function describesLikeProblem(note: Note, finding: Wording): boolean {
  return compareMeaning(problemOf(note), wordingOf(finding), finding.quote) !== 'different';
}

function problemOf({ title, problem }: Note): string {
  return wordingOf({ title, why: problem });
}
