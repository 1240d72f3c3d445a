import { posix } from 'node:path';
import { linesOf, type ChangedFile } from '../diff/change.js';
import { roleOf, stemOf } from '../diff/file-role.js';
import { groupBy } from '../support/collections.js';
import { SCORES, type Excerpt } from './excerpt.js';
import { languageOf, nearness } from './source-file.js';
import type { SourceFilter } from './source-filter.js';

/** A test file that is named after a changed file is mentioned even where no call leads to it. */
export async function namesakeTests(
  paths: readonly string[],
  files: ChangedFile[],
  filter: SourceFilter,
): Promise<Excerpt[]> {
  const sources = files.filter(({ path }) => roleOf(path) === 'source');
  const stems = new Set(sources.map(({ path }) => stemOf(path)));
  const tests = paths.filter(
    (path) => stems.has(stemOf(path)) && roleOf(posix.basename(path)) === 'test',
  );
  const byStem = groupBy(await filter.byPath(tests), stemOf);
  return sources.flatMap((file): Excerpt[] => {
    const namesakes = (byStem.get(stemOf(file.path)) ?? []).filter(
      (path) => languageOf(path) === languageOf(file.path),
    );
    const path =
      namesakes.length === 1
        ? namesakes[0]
        : namesakes.find((test) => nearness(test, file.path) === 1);
    if (path === undefined) return [];
    const anchor = { path: file.path, lines: linesOf(file).map(({ newLine }) => newLine) };
    return [{ path, ranges: [], relation: 'tests', name: '', score: SCORES.test, anchor }];
  });
}
