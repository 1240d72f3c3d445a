import { posix } from 'node:path';
import type { Grammar } from '../code/grammars.js';
import { outlineOf, type Outline } from '../code/outline.js';
import { grammarOf } from '../code/syntax-tree.js';
import { stemOf } from '../diff/file-role.js';
import { splitLines } from '../support/decode-text.js';

const LARGEST_OUTLINED = 400_000;
const NO_OUTLINE: Outline = { definitions: [], references: [], imported: new Set() };
const FOLDER_MODULE = /^(?:index|__init__|mod)$/;

export interface SourceFile {
  path: string;
  /** Not masked: they only tell where statements end. */
  lines: readonly string[];
  /** Empty in a language that has no grammar. */
  outline: Outline;
  /** Every name that its code uses. */
  names: ReadonlySet<string>;
}

export async function readSource(path: string, text: string): Promise<SourceFile> {
  const outline = (text.length <= LARGEST_OUTLINED && (await outlineOf(path, text))) || NO_OUTLINE;
  return {
    path,
    lines: splitLines(text),
    outline,
    names: new Set(outline.references.map(({ name }) => name)),
  };
}

/** TypeScript and JavaScript call each other, so they count as one. */
export function languageOf(path: string): Grammar | null {
  const grammar = grammarOf(path);
  return grammar === 'tsx' || grammar === 'javascript' ? 'typescript' : grammar;
}

/** The word by which other files import this one, in lower case. */
export function moduleOf(path: string): string {
  const stem = stemOf(path);
  const isFolder = path.endsWith('.go') || FOLDER_MODULE.test(stem);
  return isFolder ? posix.basename(posix.dirname(path)).toLowerCase() : stem;
}

/** From 0, for files with no folder in common, to 1 for the same folder. */
export function nearness(first: string, second: string): number {
  const [ours, theirs] = [posix.dirname(first).split('/'), posix.dirname(second).split('/')];
  const parting = ours.findIndex((folder, index) => folder !== theirs[index]);
  return (parting < 0 ? ours.length : parting) / Math.max(ours.length, theirs.length);
}
