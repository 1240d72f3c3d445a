import { SecretMasker } from '../code/secret-masker.js';
import { linesOf, type ChangedFile } from '../diff/change.js';
import { maskFiles } from '../diff/mask-change.js';
import { editsOf } from '../findings/edits.js';
import type { Finding } from '../findings/finding.js';
import { UsageError } from '../support/errors.js';
import { nearest } from '../support/nearest.js';
import { shorten } from '../support/words.js';
import { canBeSilenced } from './team-knowledge.js';

const SIGNS = { added: '+', removed: '-', context: ' ' };

/** A finding, and what became of it. A text that is not on record is empty. */
export interface Lesson extends Pick<
  Finding,
  'id' | 'file' | 'severity' | 'source' | 'title' | 'why' | 'quote'
> {
  fate: 'open' | 'fixed' | 'dismissed';
  /** Why it counts as fixed, or why it was dismissed. */
  reason: string;
  /** What the review proposed, which may not be what was done. */
  suggestion: string;
  /** The changes to its file, masked. */
  diff: string;
}

export function lessonOf(finding: Finding, fate: Lesson['fate'], reason = ''): Lesson {
  const { id, file, severity, source, title, why, quote } = finding;
  const facts = { id, file, severity, source, title, why, quote };
  const suggestion = editsOf(finding)
    .map(({ fix }) => fix)
    .join('\n…\n');
  return { ...facts, fate, reason, suggestion, diff: '' };
}

export async function showChanges(files: readonly ChangedFile[], file: string): Promise<string> {
  const own = files.filter(({ path, oldPath }) => path === file || oldPath === file);
  const lines = (await maskFiles(own, new SecretMasker())).flatMap(linesOf);
  return lines.map(({ kind, text }) => SIGNS[kind] + text).join('\n');
}

/** The one that is named, or else all that teach something. */
export function chooseLessons(lessons: readonly Lesson[], id: string | undefined): Lesson[] {
  if (id !== undefined) return [checked(findLesson(lessons, id))];
  const chosen = lessons.filter((lesson) => objectionTo(lesson) === null);
  if (chosen.length > 0) return chosen;
  throw new UsageError(
    'There is nothing to learn.',
    'A finding must be fixed, or dismissed with a reason and be neither a P0 nor from a rule. Name its id if the fix left the quoted lines alone.',
  );
}

export function findLesson(lessons: readonly Lesson[], id: string): Lesson {
  const lesson = lessons.find((each) => each.id === id.toLowerCase());
  if (lesson !== undefined) return lesson;
  const ids = lessons.map((each) => each.id);
  const match = nearest(id, ids);
  throw new UsageError(
    `There is no finding \`${shorten(id, 40)}\`.`,
    match === null ? 'Take the id from the review.' : `Did you mean \`${match}\`?`,
  );
}

function checked(lesson: Lesson): Lesson {
  const objection = objectionTo(lesson);
  if (objection === null) return lesson;
  throw new UsageError(`Nothing can be learned from \`${lesson.id}\`.`, objection);
}

function objectionTo(lesson: Lesson): string | null {
  if (lesson.fate === 'fixed') return null;
  if (lesson.fate === 'open') return 'It is still open: fix it, or dismiss it with a reason.';
  if (!canBeSilenced(lesson)) return "A note never silences a P0 or a rule's finding.";
  return lesson.reason.trim() === '' ? 'Dismiss it again, with a reason.' : null;
}
