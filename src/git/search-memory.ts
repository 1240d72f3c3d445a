import { SNIFF_BYTES } from '../support/read-text.js';
import { Matches, type Grep } from './search-matches.js';
import { ANY_CONTROL, escapePattern, spellingsOf, type SearchQuery } from './search-query.js';
import { hasAll, hashesOf } from './search-signature.js';
import type { HeldFile } from './tree-copy.js';

/** The paths that pathspecs select. */
type Select = (pathspecs: readonly string[]) => Promise<ReadonlySet<string>>;

/** Where the next match in a file's bytes starts, or -1. */
type Find = (text: string, from: number) => number;

/** Finds in memory exactly what `GitGrep` finds in the same files. */
export class MemoryGrep implements Grep {
  constructor(
    private readonly held: readonly HeldFile[],
    private readonly select: Select,
  ) {}

  async lines(query: SearchQuery): Promise<Matches> {
    const find = finderFor(query);
    const found = new Matches();
    for (const file of await this.candidates(query)) {
      if (!file.bytes.subarray(0, SNIFF_BYTES).includes(0)) addLines(found, file, find);
      else if (holds(file, find)) found.files.push(file.path);
      if (!found.isComplete) break;
    }
    return found;
  }

  async files(query: SearchQuery): Promise<string[]> {
    const find = finderFor(query);
    const candidates = await this.candidates(query);
    return candidates.filter((file) => holds(file, find)).map(({ path }) => path);
  }

  private async candidates(query: SearchQuery): Promise<HeldFile[]> {
    const selected = query.within?.length ? await this.select(query.within) : null;
    const spellings = spellingsOf(query).map(hashesOf);
    return this.held.filter(
      ({ path, signature }) =>
        selected?.has(path) !== false && spellings.some((hashes) => hasAll(signature, hashes)),
    );
  }
}

function addLines(found: Matches, { path, bytes }: HeldFile, find: Find): void {
  const text = bytes.toString('latin1');
  let [line, start, end] = [0, 0, -1];
  for (let at = find(text, 0); at !== -1 && found.isComplete; at = find(text, end + 1)) {
    for (; end < at; line++) {
      start = end + 1;
      end = text.indexOf('\n', start);
      if (end === -1) end = text.length;
    }
    found.addLine(path, line, bytes.subarray(start, end));
  }
}

function holds({ bytes }: HeldFile, find: Find): boolean {
  return find(bytes.toString('latin1'), 0) !== -1;
}

/** As git reads the query: only ASCII has cases, and only the longest match at a place counts. */
function finderFor(query: SearchQuery): Find {
  const source = spellingsOf(query)
    .sort((first, second) => second.length - first.length)
    .map(escapePattern)
    .map((spelling) => (query.ignoreCase ? spelling.replace(/[a-z]/gi, inEitherCase) : spelling))
    .join('|');
  const pattern = new RegExp(source.replaceAll(ANY_CONTROL, '[^ -\\xff\\n]'), 'g');
  return (text, from) => {
    pattern.lastIndex = from;
    for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
      const neighbours = text.charAt(match.index - 1) + text.charAt(pattern.lastIndex);
      if (!query.wholeWords || !/\w/.test(neighbours)) return match.index;
      pattern.lastIndex = match.index + 1;
    }
    return -1;
  };
}

function inEitherCase(letter: string): string {
  return `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
}
