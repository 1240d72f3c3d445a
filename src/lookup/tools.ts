import { z } from 'zod';
import type { Tree } from '../git/tree.js';
import type { Tool } from '../model/question.js';
import { listFolder, readLines } from './file-tools.js';
import { findSymbol } from './find-symbol.js';
import { searchText } from './search-tools.js';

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

/** Read-only look-ups in one tree, which must be masked. Every review pays for each word here. */
export function repositoryTools(tree: Tree): Tool[] {
  return [
    defineTool(
      'read_file',
      'Read lines of a file.',
      z.object({ path: z.string(), from: optional(z.number()), to: optional(z.number()) }),
      ({ path, from, to }) => readLines(tree, path, from, to),
    ),
    defineTool(
      'search',
      'Find literal text. path: a folder or glob.',
      z.object({ text: term, path: optional(z.string()) }),
      ({ text, path }) => searchText(tree, text, path),
    ),
    defineTool(
      'find_symbol',
      'Show where a name is defined and used.',
      z.object({ name: term }),
      ({ name }) => findSymbol(tree, name),
    ),
    defineTool(
      'list_files',
      'List a folder or glob.',
      z.object({ path: optional(z.string()) }),
      ({ path }) => listFolder(tree, path),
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
