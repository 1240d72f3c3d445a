import { posix } from 'node:path';
import type { Tree } from '../git/tree.js';
import { readFrontMatter } from '../support/front-matter.js';
import { shorten, shortLine } from '../support/words.js';

export const NOTES_FOLDER = 'docs/solutions';
export const PATTERNS_FILE = `${NOTES_FOLDER}/patterns.md`;
/** The value of `conclave_format` in the notes that Conclave writes. */
export const NOTE_FORMAT = 1;

const MOST_NOTES = 500;
const NOTE_CHARACTERS = 20_000;
const INDEX_NAME = /\/(?:readme|index)\.md$/i;
const PROBLEM_KEYS = ['symptom', 'symptoms', 'root_cause', 'applies_when'];
const TOPIC_KEYS = ['category', 'tags', 'component', 'components', 'module', 'problem_type'];

/** A page of `docs/solutions`, by a person or by Conclave. Its text is not masked. */
export interface Note {
  path: string;
  title: string;
  /** Its symptoms and cause, as its front matter gives them. */
  problem: string;
  topics: string;
  body: string;
  /** The files that it says it is about: paths, folders or globs. */
  paths: string[];
  /** The finding that it was learned from, or empty. */
  findingId: string;
  /** Null for a solution. Empty for a dismissal that has no reason, or is in an unknown format. */
  dismissal: string | null;
}

export async function readNotes(tree: Tree): Promise<Note[]> {
  const paths = (await tree.paths()).filter(isNotePath).slice(0, MOST_NOTES);
  if (paths.length === 0) return [];
  return Array.from(await tree.read(paths), ([path, text]) => parseNote(path, text));
}

export function parseNote(path: string, text: string): Note {
  const { fields, body } = readFrontMatter(text.slice(0, NOTE_CHARACTERS));
  const textOf = (...keys: string[]): string =>
    keys.flatMap((key) => listOf(fields[key])).join('\n');
  const title = textOf('title') || (/^# +(.+)/m.exec(body)?.[1] ?? posix.basename(path, '.md'));
  const reason = textOf('conclave_format') === String(NOTE_FORMAT) ? textOf('reason') : '';
  return {
    path,
    title: title.replace(/\s+/g, ' '),
    problem: textOf(...PROBLEM_KEYS),
    topics: textOf(...TOPIC_KEYS),
    body,
    paths: listOf(fields.paths),
    findingId: textOf('finding'),
    dismissal: textOf('kind').toLowerCase() === 'dismissal' ? reason : null,
  };
}

/** What a persona needs of a note: the problem, and how it was solved or is avoided. */
export function gistOf({ problem, body }: Note, length: number): string {
  const sections = body.split(/^(?=#{1,2} )/m);
  const advice = sections.filter((text) => /^## +(?:solution|guidance|prevention)/i.test(text));
  const prose = (advice.length > 0 ? advice.join('') : body).replace(/^#+ .*/gm, '');
  return shortLine(`${shorten(problem, length / 2)} ${prose}`, length);
}

function isNotePath(path: string): boolean {
  const isPage = path.startsWith(`${NOTES_FOLDER}/`) && /\.md$/i.test(path);
  return isPage && path !== PATTERNS_FILE && !INDEX_NAME.test(path);
}

function listOf(value: unknown): string[] {
  return [value]
    .flat()
    .filter((item) => typeof item === 'string' || typeof item === 'number')
    .map((item) => String(item).trim())
    .filter(Boolean);
}
