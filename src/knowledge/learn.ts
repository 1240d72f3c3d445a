import { SecretMasker } from '../code/secret-masker.js';
import type { Settings } from '../config/settings.js';
import type { Tree } from '../git/tree.js';
import type { ModelSession } from '../model/question.js';
import { shorten } from '../support/words.js';
import { askForProse, type Prose } from './ask-for-prose.js';
import type { Lesson } from './lesson.js';
import { describesLikeProblem, describesSameProblem } from './match-notes.js';
import { parseNote, readNotes, type Note } from './note.js';
import { addOccurrence } from './patterns.js';
import { pathOfNote, writeNote } from './write-note.js';

const MOST_RELATED = 5;
const TEXT_CHARACTERS = 3000;
const LESSON_TEXTS = ['title', 'why', 'quote', 'reason', 'suggestion', 'diff'] as const;

export interface LearningInputs {
  session: ModelSession | null;
  settings: Settings;
  secretValues: readonly string[];
  today: string;
  /** Where the notes will be added. */
  tree: Tree;
  /** The bytes of `patterns.md` there. */
  patterns: Buffer | null;
}

export interface Learned {
  /** Texts by path. None of these paths is in the tree. */
  notes: Map<string, string>;
  /** Null when the page stays as it is. */
  patterns: Buffer | null;
  /** The paths of the notes that were there already. */
  known: string[];
  /** How many notes are plain because the model failed. */
  unanswered: number;
}

/** Turns lessons into notes. It writes no file, and asks nothing about a lesson that has a note. */
export async function learn(lessons: readonly Lesson[], inputs: LearningInputs): Promise<Learned> {
  const masker = new SecretMasker(inputs.secretValues);
  const notes = await readNotes(inputs.tree);
  const taken = new Set(await inputs.tree.paths());
  const learned: Learned = { notes: new Map(), patterns: null, known: [], unanswered: 0 };
  for (const unmasked of lessons) {
    const lesson = await maskTexts(unmasked, LESSON_TEXTS, masker);
    const path = pathOfNote(lesson);
    const existing = taken.has(path) ? path : notes.find((note) => isNoteOf(lesson, note))?.path;
    if (existing !== undefined) {
      learned.known.push(existing);
      continue;
    }
    const related = await findRelated(lesson, notes, masker);
    const prose = await obtainProse(lesson, inputs, masker);
    const text = writeNote({ lesson, prose: prose ?? null, related, today: inputs.today });
    const note = parseNote(path, text);
    const earlier = related.filter((other) => isRecurrence(lesson, other));
    if (earlier.length > 0) {
      learned.patterns = addOccurrence(learned.patterns ?? inputs.patterns, note, earlier);
    }
    if (prose === null) learned.unanswered++;
    learned.notes.set(path, text);
    notes.push(note);
  }
  return learned;
}

function isNoteOf(lesson: Lesson, note: Note): boolean {
  const isSameKind = (note.dismissal !== null) === (lesson.fate === 'dismissed');
  // An id stands for a piece of code, which may have had another defect before.
  return isSameKind && note.findingId === lesson.id && describesLikeProblem(note, lesson);
}

function isRecurrence(lesson: Lesson, note: Note): boolean {
  return lesson.fate === 'fixed' && note.dismissal === null && describesSameProblem(note, lesson);
}

function findRelated(
  lesson: Lesson,
  notes: readonly Note[],
  masker: SecretMasker,
): Promise<Note[]> {
  const alike = notes.filter((note) => describesLikeProblem(note, lesson));
  const closestFirst = new Set([...alike.filter((note) => isRecurrence(lesson, note)), ...alike]);
  return Promise.all(
    [...closestFirst].slice(0, MOST_RELATED).map((note) => maskTexts(note, ['title'], masker)),
  );
}

/** Undefined where no model is asked: a dismissal stays in the words of the person who made it. */
async function obtainProse(
  lesson: Lesson,
  { session, settings }: LearningInputs,
  masker: SecretMasker,
): Promise<Prose | null | undefined> {
  if (session === null || lesson.fate === 'dismissed') return undefined;
  const prose = await askForProse(lesson, session, settings.language);
  return prose && maskTexts(prose, Object.keys(prose) as (keyof Prose)[], masker);
}

async function maskTexts<Key extends string, Texts extends Record<Key, string>>(
  texts: Texts,
  keys: readonly Key[],
  masker: SecretMasker,
): Promise<Texts> {
  const scanned: [Key, string][] = [];
  for (const key of keys) scanned.push([key, await masker.mask(texts[key])]);
  // A secret that was recognised in a later text may stand bare in an earlier one.
  const masked = scanned.map(([key, text]): [Key, string] => [
    key,
    shorten(masker.maskKnown(text), TEXT_CHARACTERS),
  ]);
  return { ...texts, ...Object.fromEntries(masked) };
}
