import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Language, Node, Parser, Tree } from 'web-tree-sitter';
import { extensionOf } from '../support/paths.js';
import { leaveWasmUnoptimised } from '../support/wasm.js';
import { grammarFile, GRAMMARS, RUNTIME_FILE, type Grammar } from './grammars.js';

/**
 * A file that takes more work is treated as one in an unknown language. Work is counted, since a
 * clock would give a busy machine another review. This much is about two seconds.
 */
const MOST_WORK = 30_000;
/** A step is a hundred of the parser's operations. A read hands it the next few thousand characters. */
const WORK = { step: 1, stepAfterError: 10, read: 4 };

let runtime: Promise<{ parser: Parser; load: (bytes: Buffer) => Promise<Language> }> | undefined;
const languages = new Map<Grammar, Promise<Language>>();

export function grammarOf(path: string): Grammar | null {
  const extension = extensionOf(path);
  const entry = Object.entries(GRAMMARS).find(([, extensions]) => extensions.includes(extension));
  return (entry?.[0] as Grammar | undefined) ?? null;
}

/**
 * Parses a file and lends its tree to `use`, which must keep no node: the tree lives outside the
 * garbage collector and is freed at once. Null where there is no grammar for the file.
 */
export async function withSyntaxTree<Result>(
  path: string,
  text: string,
  use: (root: Node, grammar: Grammar) => Result,
): Promise<Result | null> {
  const grammar = grammarOf(path);
  if (grammar === null) return null;
  const { parser, load } = await (runtime ??= startRuntime());
  const language = languages.get(grammar) ?? readFile(locate(grammarFile(grammar))).then(load);
  languages.set(grammar, language);
  parser.setLanguage(await language);
  const tree = parseWithinLimit(parser, text);
  if (tree === null) return null;
  try {
    return use(tree.rootNode, grammar);
  } finally {
    tree.delete();
  }
}

function parseWithinLimit(parser: Parser, text: string): Tree | null {
  let work = 0;
  let isParsing = true;
  // An unclosed comment is read to the end of the file, again and again, within a single step.
  const read = (index: number): string => {
    // The finished tree reads the text of its nodes through this too.
    if (isParsing) work += WORK.read;
    return work > MOST_WORK ? '' : text.slice(index);
  };
  const tree = parser.parse(read, null, {
    progressCallback: ({ hasError }) => {
      work += hasError ? WORK.stepAfterError : WORK.step;
      return work > MOST_WORK;
    },
  });
  isParsing = false;
  if (work <= MOST_WORK) return tree;
  tree?.delete();
  parser.reset();
  return null;
}

async function startRuntime(): NonNullable<typeof runtime> {
  const library = await import('web-tree-sitter');
  leaveWasmUnoptimised();
  await library.Parser.init({ wasmBinary: await readFile(locate(RUNTIME_FILE)) });
  return { parser: new library.Parser(), load: (bytes) => library.Language.load(bytes) };
}

/** The build copies the files next to the bundle. From source they come from their packages. */
function locate(packageFile: string): string {
  const copy = fileURLToPath(new URL(`./grammars/${posix.basename(packageFile)}`, import.meta.url));
  return existsSync(copy) ? copy : createRequire(import.meta.url).resolve(packageFile);
}
