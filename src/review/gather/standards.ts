import { posix } from 'node:path';
import type { Settings } from '../../config/settings.js';
import type { Tree } from '../../git/tree.js';
import { normaliseLineEnds } from '../../support/decode-text.js';
import { matchGlobs, type PathMatcher } from '../../support/globs.js';

const STANDARDS_NAME = /^(?:agents|claude|gemini|review)\.md$/i;
const COPILOT_INSTRUCTIONS = '.github/copilot-instructions.md';
/** Commands and skills for assistants may have these names too, and are no standards. */
const ASSISTANT_FOLDER =
  /(?:^|\/)(?:commands|skills|prompts|workflows|agents|node_modules)\/[^/]+$/;

/** Written guidance of the repository, and the paths that it governs. */
export interface Guidance {
  source: string;
  text: string;
  governs: PathMatcher;
}

/** The standards files in or above the folders of the changed paths, the nearest first. */
export async function readStandards(tree: Tree, paths: readonly string[]): Promise<Guidance[]> {
  const sources = (await tree.paths())
    .filter(isStandardsFile)
    .filter((source) => paths.some(governedBy(source)))
    .sort((first, second) => folderOf(second).length - folderOf(first).length);
  const seen = new Set<string>();
  return [...(await tree.read(sources))].flatMap(([source, content]) => {
    const text = normaliseLineEnds(content).trim();
    // Teams often keep one text under several assistants' names.
    const key = `${folderOf(source)}\0${text}`;
    if (text === '' || seen.has(key)) return [];
    seen.add(key);
    return [{ source, text, governs: governedBy(source) }];
  });
}

export function instructionsFrom(settings: Settings): Guidance[] {
  return settings.instructions.map(({ paths, text }) => ({
    source: paths.join(', '),
    text,
    governs: matchGlobs(paths),
  }));
}

function isStandardsFile(path: string): boolean {
  if (path.toLowerCase() === COPILOT_INSTRUCTIONS) return true;
  const name = posix.basename(path);
  if (!STANDARDS_NAME.test(name)) return false;
  // Below the top, `gemini.md` or `review.md` in small letters is an ordinary page of the docs.
  return name === path || (/^[A-Z]+\./.test(name) && !ASSISTANT_FOLDER.test(path));
}

function folderOf(source: string): string {
  if (source.toLowerCase() === COPILOT_INSTRUCTIONS) return '';
  return source.slice(0, source.lastIndexOf('/') + 1);
}

function governedBy(source: string): PathMatcher {
  const folder = folderOf(source);
  return (path) => path.startsWith(folder);
}
