import type { Tree } from '../git/tree.js';
import { normaliseLineEnds, splitLines } from '../support/decode-text.js';
import { matchAttributePattern, type PathMatcher } from '../support/globs.js';

/** GitHub uses the first of these that exists. */
const PLACES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];
const OWNER = /^(?:@[\w.-]+(?:\/[\w.-]+)?|[^@\s]+@[^@\s]+)$/;

type OwnersOf = (path: string) => string[];

interface OwnerRule {
  matches: PathMatcher;
  owners: string[];
}

export async function readCodeowners(trusted: Tree): Promise<OwnersOf> {
  const texts = await trusted.read(PLACES);
  return parseCodeowners(PLACES.flatMap((place) => texts.get(place) ?? [])[0] ?? '');
}

/** The last matching line wins, even one that names nobody. A line with a mistake is skipped. */
export function parseCodeowners(text: string): OwnersOf {
  const rules = splitLines(normaliseLineEnds(text)).flatMap(parseLine);
  return (path) => rules.findLast(({ matches }) => matches(path))?.owners ?? [];
}

function parseLine(line: string): OwnerRule[] {
  const [, pattern, rest = ''] = /^\s*(?![#!])((?:\\.|[^\s\\])+)([^#]*)/.exec(line) ?? [];
  const owners = rest.split(/\s+/).filter(Boolean);
  if (pattern === undefined || !owners.every((owner) => OWNER.test(owner))) return [];
  return [{ matches: compile(pattern), owners }];
}

/** As in `.gitignore`, except that brackets are no range and `docs/*` stops at subfolders. */
function compile(pattern: string): PathMatcher {
  const name = pattern
    .replaceAll('\\ ', ' ')
    .replace(/(?<!\\)[[\]]/g, '\\$&')
    .replace(/\/$/, '');
  if (name === '') return () => false;
  const anchored = name.includes('/') ? name : `**/${name}`;
  const matchers = [
    ...(pattern.endsWith('/') ? [] : [anchored]),
    ...(pattern.endsWith('/*') ? [] : [`${anchored}/**/*`]),
  ].map(matchAttributePattern);
  return (path) => matchers.some((matches) => matches(path));
}
