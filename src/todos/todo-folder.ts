import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { patchBytes } from '../fixes/patch-bytes.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import { readFrontMatter } from '../support/front-matter.js';
import { withPlainSpacing } from '../support/plain-spacing.js';
import type { Draft } from './drafts.js';
import { isTodoName, parseTodo, type Status, type Todo } from './todo.js';
import { nameOfDraft, renderDraft } from './write-todo.js';

/** Another tool's folder, in the same format. It is read, and nothing is added to it. */
const OTHER_FOLDER = '.context/compound-engineering/todos';
/** Holds the highest id ever given, so that deleting a todo frees no id. */
const LAST_ID = '.last-id';

export class TodoFolder {
  constructor(
    private readonly root: string,
    private readonly folder: string,
  ) {}

  async list(): Promise<Todo[]> {
    const todos: Todo[] = [];
    for (const folder of new Set([this.folder, OTHER_FOLDER])) {
      const names = await readdir(join(this.root, folder)).catch(emptyIfMissing);
      for (const name of names.filter(isTodoName)) {
        todos.push(
          parseTodo(folder, name, decodeText(await readFile(join(this.root, folder, name)))),
        );
      }
    }
    return todos.sort((first, second) => first.id - second.id);
  }

  /** A todo quotes the faulty code, so a review may find the fault again in the todo. */
  holds(path: string): boolean {
    const { dir, base } = posix.parse(path);
    return isTodoName(base) && [posix.normalize(this.folder), OTHER_FOLDER].includes(dir || '.');
  }

  async nextId(todos: readonly Todo[]): Promise<number> {
    const recorded = await readFile(join(this.root, this.folder, LAST_ID)).then(
      decodeText,
      () => '',
    );
    // After a merge conflict the file may hold several numbers.
    const ids = [
      ...(recorded.match(/^\d+(?=\s*$)/gm) ?? []).map(Number),
      ...todos.map(({ id }) => id),
    ];
    return Math.max(0, ...ids) + 1;
  }

  /** Returns the new files' paths. */
  async add(drafts: readonly Draft[], today: string): Promise<string[]> {
    const last = drafts.at(-1);
    if (last === undefined) return [];
    await mkdir(join(this.root, this.folder), { recursive: true });
    await writeFile(join(this.root, this.folder, LAST_ID), `${last.id}\n`);
    const paths: string[] = [];
    for (const draft of drafts) {
      const path = `${this.folder}/${nameOfDraft(draft)}`;
      await writeFile(join(this.root, path), renderDraft(draft, today), { flag: 'wx' });
      paths.push(path);
    }
    return paths;
  }

  /** Changes the name and the `status` line, and not a byte besides. Returns the new path. */
  async setStatus(todo: Todo, status: Status): Promise<string> {
    const file = join(this.root, todo.path);
    const bytes = await readFile(file);
    const text = decodeText(bytes);
    const frontMatter = splitLines(text).slice(0, readFrontMatter(text).lineCount);
    const line = frontMatter.findIndex((row) => /^status\s*:/i.test(withPlainSpacing(row))) + 1;
    const fix = frontMatter[line - 1]?.replace(/:\s*[^\s#]*/, `: ${status}`) ?? '';
    const patched = line === 0 ? bytes : patchBytes(bytes, { line, endLine: line, fix });
    if (patched === null)
      throw new UsageError(`${todo.path} is in an unknown encoding.`, 'Save it as UTF-8.');
    await writeFile(file, patched);
    const path = todo.path.replace(/(?<=\/\d+-)[a-z]+(?=-[^/]+$)/i, status);
    await rename(file, join(this.root, path));
    return path;
  }
}

function emptyIfMissing(error: unknown): string[] {
  const { code, path } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return [];
  throw new UsageError(
    `${path ?? 'The folder of todos'} cannot be read as a folder.`,
    'Name another under "todos.folder" in the settings.',
  );
}
