import { posix } from 'node:path';
import { readFrontMatter, splitList } from '../support/front-matter.js';
import { matchGlobs, type PathMatcher } from '../support/globs.js';

const STANDARDS_NAME = /^(?:agents(?:\.override)?|claude|gemini|review)\.md$/i;
/** Commands and skills for assistants may have these names too, and are no standards. */
const ASSISTANT_FOLDER =
  /(?:^|\/)(?:commands|skills|prompts|workflows|agents|node_modules)\/[^/]+$/;
/** An assistant's own files. They govern the folder that holds their first part. */
const ASSISTANT_FILES = [
  /\.claude\/claude\.md/,
  /\.(?:claude|cursor|windsurf)\/rules\/.+\.mdc?/,
  /\.cursor\/bugbot\.md/,
  /\.gemini\/(?:gemini|styleguide)\.md/,
  /\.github\/copilot-instructions\.md/,
  /\.github\/instructions\/.+\.instructions\.md/,
  /\.junie\/guidelines\.md/,
  /\.clinerules\/[^/]+\.md/,
  /\.(?:cursor|windsurf|cline)rules/,
];
const ASSISTANT_FILE = new RegExp(
  `^(|.*?/)(?:${ASSISTANT_FILES.map(({ source }) => source).join('|')})$`,
  'i',
);
/** Folders that hold such files, and that teams link to one another. */
const RULES_FOLDER =
  /(?:^|\/)(?:\.(?:claude|cursor|windsurf)(?:\/rules(?:\/[^/.]+)?)?|\.github\/instructions|\.clinerules)$/i;
const GLOB_KEYS = ['applyto', 'paths', 'globs'];

/** The folder that a standards file governs, with its last slash. Null for any other file. */
export function folderGovernedBy(path: string): string | null {
  const holder = ASSISTANT_FILE.exec(path)?.[1];
  if (holder !== undefined) return holder.includes('node_modules/') ? null : holder;
  const name = posix.basename(path);
  if (!STANDARDS_NAME.test(name)) return null;
  // Below the top, `gemini.md` or `review.md` in small letters is an ordinary page of the docs.
  const isStandard = name === path || (/^[A-Z]+\./.test(name) && !ASSISTANT_FOLDER.test(path));
  return isStandard ? path.slice(0, -name.length) : null;
}

export function mayLinkToRules(path: string): boolean {
  return RULES_FOLDER.test(path);
}

/** A file's text, and the paths below its folder to which its front matter applies it. */
export function readRule(content: string, folder: string): { text: string; governs: PathMatcher } {
  const { fields, body } = readFrontMatter(content);
  const globs = GLOB_KEYS.flatMap((key) => [fields[key]].flat())
    .filter((value) => typeof value === 'string')
    .flatMap(splitList);
  const says = (key: string, word: RegExp): boolean => word.test(JSON.stringify(fields[key] ?? ''));
  const isOnRequest = says('alwaysapply', /false/i) || says('trigger', /manual/i);
  const isLimited = !says('alwaysapply', /true/i) && (globs.length > 0 || isOnRequest);
  const isForOthers = says('excludeagent', /code-review/i);
  const matches = isLimited ? matchGlobs(globs) : () => true;
  return {
    text: body.trim(),
    governs: (path) =>
      !isForOthers && path.startsWith(folder) && matches(path.slice(folder.length)),
  };
}
