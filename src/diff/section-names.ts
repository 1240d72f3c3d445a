import { parsePatch as parseFileHeader } from 'diff';

const ABSENT = '/dev/null';

/** `a/` and `b/`, and the letters and digits of `diff.mnemonicPrefix`. */
const USUAL_PREFIX = /^[abciow12]\//;
/** A header with more spaces than this is not searched for the one between its two names. */
const MOST_SPACES = 200;

interface Names {
  oldPath: string;
  path: string;
}

/** The paths that a file's header names, without prefixes. Null where it names none. */
export function namesIn(header: readonly string[]): Names | null {
  const [from, to] = [/^(?:rename|copy) from (.+)/, /^(?:rename|copy) to (.+)/].map((line) =>
    nameAfter(line, header),
  );
  if (from && to) return { oldPath: from, path: to };
  const path = pathIn(header);
  return path ? { oldPath: path, path } : null;
}

function pathIn(header: readonly string[]): string | undefined {
  const [before, after] = [/^--- (.+)/, /^\+\+\+ (.+)/].map((line) => nameAfter(line, header));
  const written = after === ABSENT ? before : after;
  const names = /^diff --git (.+)/.exec(header[0] ?? '')?.[1];
  if (names === undefined) return written && withoutFirstFolder(written);
  const pairs = splitInTwo(names).filter((pair) => written === undefined || pair.includes(written));
  if (written !== undefined && pairs.some(hasUsualPrefixes)) return written.slice(2);
  const [longest] = pairs.map(sharedPath).sort((first, second) => second.length - first.length);
  // `git diff --no-index` compares files of different names.
  if (longest === undefined || longest === '') {
    const name = written ?? pairs[0]?.[1];
    return name?.replace(USUAL_PREFIX, '');
  }
  return longest;
}

/** Git does not quote a name for its spaces, so any space may be the one between the two. */
function splitInTwo(names: string): [string, string][] {
  const spaces = Array.from(names.matchAll(/ /g)).slice(0, MOST_SPACES);
  return spaces.flatMap(({ index }): [string, string][] => {
    const [first, second] = [names.slice(0, index), names.slice(index + 1)].map(unquote);
    return first && second ? [[first, second]] : [];
  });
}

/** The prefixes can be anything or nothing, but the path after them is the same on both sides. */
function sharedPath([first, second]: [string, string]): string {
  if (first === second) return first;
  if (hasUsualPrefixes([first, second])) return second.slice(2);
  if (first.endsWith(`/${second}`)) return second;
  if (second.endsWith(`/${first}`)) return first;
  let length = 0;
  while (length < first.length && first.at(-1 - length) === second.at(-1 - length)) length++;
  return /(?::\/?|\/)([^]*)/.exec(second.slice(second.length - length))?.[1] ?? '';
}

function hasUsualPrefixes([first, second]: [string, string]): boolean {
  return first !== second && USUAL_PREFIX.test(first) && USUAL_PREFIX.test(second);
}

function withoutFirstFolder(path: string): string {
  return path.replace(/^[^/]*\//, '');
}

function nameAfter(start: RegExp, header: readonly string[]): string | undefined {
  const written = header.map((line) => start.exec(line)?.[1]).find(Boolean);
  // A date may follow, after a tab.
  return written && unquote(written.split('\t')[0] ?? '');
}

function unquote(name: string): string | undefined {
  if (!name.startsWith('"')) return name;
  if (!/^"(?:[^"\\]|\\.)*"$/.test(name)) return undefined;
  try {
    return parseFileHeader(`--- ${name}\n+++ ${name}\n`)[0]?.newFileName;
  } catch {
    // The library throws on a broken escape; the caller says which header it was.
    return undefined;
  }
}
