import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { languageOf, readImports } from '../src/code/imports/read-imports.js';
import { outlineOf } from '../src/code/outline.js';
import { grammarOf, withSyntaxTree } from '../src/code/syntax-tree.js';
import { Git } from '../src/git/git.js';
import { GitTree } from '../src/git/tree.js';
import { CLEAN_ENVIRONMENT } from '../test/support/repository.js';
import { figure, type Section } from './section.js';

const FILES_PER_REPOSITORY = 100;

type File = [path: string, text: string];

/** Evenly spread over the files that both can read, and the same on every run. */
async function sampleFiles(folder: string): Promise<File[]> {
  const tree = new GitTree(new Git(folder, CLEAN_ENVIRONMENT), 'HEAD');
  const paths = (await tree.paths()).filter((path) => grammarOf(path) && languageOf(path));
  const stride = Math.ceil(paths.length / FILES_PER_REPOSITORY);
  return [...(await tree.read(paths.filter((_, index) => index % stride === 0)))];
}

async function processorMilliseconds(files: File[], read: (...file: File) => unknown) {
  const before = process.cpuUsage();
  for (const file of files) await read(...file);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Whether the file uses an imported word, such as an alias, that only its outline knows. */
async function needsOutline([path, text]: File): Promise<boolean> {
  const outline = await outlineOf(path, text);
  if (outline === null) return false;
  const words = readImports(path, text).flatMap(({ specifier, names }) => [specifier, ...names]);
  const known = new Set(words.flatMap((word) => word.toLowerCase().match(/[\w-]+/g) ?? []));
  return outline.references
    .map(({ name, qualifier }) => (qualifier ?? name).toLowerCase())
    .some((word) => outline.imported.has(word) && !known.has(word));
}

/** Whether either reader of imports, the patterns or the syntax tree, could do the other's job. */
export const imports: Section = {
  needs: ['repositories'],
  async run({ repositories }) {
    const folders = readdirSync(repositories).flatMap((owner) =>
      readdirSync(join(repositories, owner)).map((name) => join(repositories, owner, name)),
    );
    const files = (await Promise.all(folders.map(sampleFiles))).flat();
    // This pass comes first, so that both readers are loaded and warm when they are timed.
    let needing = 0;
    for (const file of files) needing += Number(await needsOutline(file));
    const patterns = await processorMilliseconds(files, readImports);
    const parsing = await processorMilliseconds(files, (...file) =>
      withSyntaxTree(...file, () => null),
    );
    figure('Files', files.length);
    figure('Processor milliseconds to read their imports by pattern', patterns);
    figure('Processor milliseconds only to parse them', parsing);
    figure('Parsing over patterns', parsing / patterns, { least: 5 });
    figure('Files that use an imported word which the patterns do not give', needing);
  },
};
