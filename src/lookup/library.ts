import { GRAMMARS } from '../code/grammars.js';
import type { Definition } from '../code/outline.js';
import { roleOf, stemOf } from '../diff/file-role.js';
import type { SearchHit } from '../git/search.js';
import type { Tree } from '../git/tree.js';
import { groupBy, unique } from '../support/collections.js';
import { mayDefine } from './names.js';
import { languageOf, nearness, readSource, type SourceFile } from './source-file.js';
import type { SourceFilter } from './source-filter.js';

const FILES_PER_NAME = { definitions: 2, uses: 4, tests: 2 };

export interface Located {
  file: SourceFile;
  definition: Definition;
}

/** A name to look for, on behalf of a file. */
export interface Wanted {
  name: string;
  from: string;
  seeks: 'definitions' | 'uses';
}

export interface Effort {
  names: number;
  files: number;
  characters: number;
}

/** The files that have been outlined so far. It grows by one search and one read at a time. */
export class Library {
  readonly files = new Map<string, SourceFile>();
  private readonly definitions = new Map<string, Located[]>();
  private readonly hits = new Map<string, SearchHit[]>();
  /** Names that a complete search found defined in at most one file. */
  private readonly singular = new Set<string>();

  constructor(
    private readonly tree: Tree,
    private readonly filter: SourceFilter,
  ) {}

  definitionsOf(name: string): readonly Located[] {
    return this.definitions.get(name) ?? [];
  }

  isSingular(name: string): boolean {
    return this.singular.has(name);
  }

  /** Outlines files in the order given, as far as the characters reach. */
  async add(paths: readonly string[], characters: number): Promise<void> {
    let left = characters;
    for (const [path, text] of await this.tree.read(paths)) {
      if (text.length > left) continue;
      left -= text.length;
      const file = await readSource(path, text);
      this.files.set(path, file);
      for (const definition of file.outline.definitions) {
        const namesakes = this.definitions.get(definition.name) ?? [];
        namesakes.push({ file, definition });
        this.definitions.set(definition.name, namesakes);
      }
    }
  }

  /** Adds the likeliest files for each name. `wanted` has the most important first. */
  async extend(wanted: readonly Wanted[], effort: Effort): Promise<void> {
    const parsable = wanted.filter(({ from }) => languageOf(from) !== null);
    const names = unique(parsable.map(({ name }) => name)).filter((name) => !this.hits.has(name));
    await this.search(names.slice(0, effort.names), parsable);
    const choices = parsable.slice(0, effort.names * 2).map((each) => this.likeliestFiles(each));
    // Every name gets its first choice before any gets a second.
    const ranked = choices
      .flatMap((paths) => paths.map((path, rank) => ({ path, rank })))
      .sort((first, second) => first.rank - second.rank);
    const fresh = unique(ranked.map(({ path }) => path)).filter((path) => !this.files.has(path));
    await this.add(await this.filter.byContent(fresh.slice(0, effort.files)), effort.characters);
  }

  private async search(terms: string[], wanted: readonly Wanted[]): Promise<void> {
    if (terms.length === 0) return;
    const languages = new Set(wanted.map(({ from }) => languageOf(from)));
    const within = Object.values(GRAMMARS)
      .flat()
      .map((extension) => `*.${extension}`)
      .filter((glob) => languages.has(languageOf(glob)));
    const { hits, isComplete } = await this.tree.search({ terms, wholeWords: true, within });
    const usable = new Set(await this.filter.byPath(unique(hits.map(({ path }) => path))));
    const found = new Map(terms.map((term): [string, SearchHit[]] => [term, []]));
    for (const hit of hits.filter(({ path }) => usable.has(path))) {
      const words = hit.text.match(/[\p{L}\p{N}_]+/gu) ?? [];
      for (const word of unique(words)) found.get(word)?.push(hit);
    }
    for (const [name, own] of found) {
      this.hits.set(name, own);
      if (isComplete && definingFiles(own, name).length <= 1) this.singular.add(name);
    }
  }

  private likeliestFiles({ name, from, seeks }: Wanted): string[] {
    const hits = this.hits.get(name) ?? [];
    const imported = this.files.get(from)?.outline.imported;
    const all = seeks === 'uses' ? unique(hits.map(({ path }) => path)) : definingFiles(hits, name);
    const isKin = (path: string): boolean =>
      stemOf(path) === stemOf(from) || (seeks === 'definitions' && !!imported?.has(stemOf(path)));
    const ranked = all
      .filter((path) => path !== from && languageOf(path) === languageOf(from))
      .map((path) => ({ path, closeness: Number(isKin(path)) + nearness(from, path) }))
      .sort((first, second) => second.closeness - first.closeness);
    const byRole = groupBy(
      ranked.map(({ path }) => path),
      (path) => roleOf(path) === 'test',
    );
    const [best, ...rest] = byRole.get(false)?.slice(0, FILES_PER_NAME[seeks]) ?? [];
    const wantsTests = seeks === 'uses' || roleOf(from) === 'test';
    const tests = wantsTests ? (byRole.get(true)?.slice(0, FILES_PER_NAME.tests) ?? []) : [];
    return [...(best ? [best] : []), ...tests.slice(0, 1), ...rest, ...tests.slice(1)];
  }
}

function definingFiles(hits: readonly SearchHit[], name: string): string[] {
  return unique(hits.filter(({ text }) => mayDefine(text, name)).map(({ path }) => path));
}
