import { z } from 'zod';
import type { Change } from '../diff/change.js';
import type { Tree } from '../git/tree.js';
import type { Tool } from '../model/question.js';
import { blame, MOST_COMMITS } from './blame.js';
import { readBaseLines, readDiff, type Reviewed } from './change-tools.js';
import { listFolder, MOST_ENTRIES, readLines } from './file-tools.js';
import { findSymbol } from './find-symbol.js';
import { MOST_HITS, searchText } from './search-tools.js';
import { MOST_LINES, RESULT_BYTES } from './tool-results.js';

/** Models send null as readily as they leave a field out, and the schema need not pay for that. */
function optional<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema> | undefined> {
  return z.preprocess((value) => value ?? undefined, schema.optional()).optional();
}

const term = z
  .string()
  .regex(/^[^\n\0]*[^\s\0][^\n\0]*$/, 'Give one line of text')
  .max(500);

const range = { path: z.string(), from: optional(z.number()), to: optional(z.number()) };

/**
 * Read-only look-ups in one tree, which must be masked, and in the change that led to it, if there
 * is one. Every review pays for each word here.
 */
export function repositoryTools(tree: Tree, reviewed?: Reviewed): Tool[] {
  const searched = { tree, base: reviewed?.change.baseTree ?? tree };
  return [
    readFileTool(tree, reviewed?.change),
    defineTool(
      'search',
      `Find literal text, up to ${MOST_HITS} hits. path: a folder or glob.`,
      z.object({ text: term, path: optional(z.string()) }),
      ({ text, path }) => searchText(searched, text, path),
    ),
    defineTool(
      'find_symbol',
      `Show a name's definition and up to ${MOST_HITS} uses.`,
      z.object({ name: term }),
      ({ name }) => findSymbol(searched, name),
    ),
    defineTool(
      'list_files',
      `List a folder or glob, up to ${MOST_ENTRIES} paths.`,
      z.object({ path: optional(z.string()) }),
      ({ path }) => listFolder(tree, path),
    ),
    ...(reviewed ? changeTools(reviewed) : []),
  ];
}

function readFileTool(tree: Tree, change?: Change): Tool {
  const description = `Read up to ${MOST_LINES} lines.`;
  if (change === undefined) {
    return defineTool('read_file', description, z.object(range), ({ path, from, to }) =>
      readLines(tree, path, from, to),
    );
  }
  return defineTool(
    'read_file',
    `${description} base: as before the change.`,
    z.object({ ...range, base: optional(z.boolean()) }),
    ({ path, from, to, base }) =>
      base ? readBaseLines(change, path, from, to) : readLines(tree, path, from, to),
  );
}

function changeTools(reviewed: Reviewed): Tool[] {
  return [
    defineTool(
      'read_diff',
      `Show a file's or folder's diff, ${RESULT_BYTES / 1000} KB at a time.`,
      z.object({ path: z.string(), from: optional(z.number()) }),
      ({ path, from }) => Promise.resolve(readDiff(reviewed.change, path, from)),
    ),
    defineTool(
      'blame',
      `Why lines, or those removed there, were written: up to ${MOST_COMMITS} commits.`,
      z.object({ ...range, from: z.number() }),
      ({ path, from, to }) => blame(reviewed, path, from, to),
    ),
  ];
}

function defineTool<Input extends z.ZodType>(
  name: string,
  description: string,
  input: Input,
  run: (input: z.output<Input>) => Promise<string>,
): Tool {
  return { name, description, input, run: (accepted) => run(input.parse(accepted)) };
}
