import type { Node } from 'web-tree-sitter';
import { DECLARING, findDefinitions, type Definition } from './outline-definitions.js';
import { IMPORTS, NAMES } from './outline-nodes.js';
import { withSyntaxTree } from './syntax-tree.js';

export type { Definition };

/** A use of a name in code: never one in a comment, a string or an import. */
export interface Reference {
  name: string;
  line: number;
  isCall: boolean;
  /** `cart` in `cart.total`. Empty after any other expression, and null for a bare name. */
  qualifier: string | null;
}

export interface Outline {
  /** Both lists are in the order of the file. */
  definitions: Definition[];
  references: Reference[];
  /**
   * The words of its imports, in lower case: modules, folders and names alike. They come from the
   * tree, which is parsed anyway. `readImports` knows no C# and leaves out a file's own names for
   * what it imports: 190 of 1,245 real files use a word that it does not give (bench/imports.ts).
   */
  imported: ReadonlySet<string>;
}

const COLLECTED = [...DECLARING, ...IMPORTS, ...NAMES];
const NEARBY_CHARACTERS = 80;
/** Read backwards from the end, so that it is tried at one place only. */
const QUALIFIER = /(?<=(?:(\w+)[?!]?\s*)?(?:(?<!\.)\.|->|::)\s*)/y;
const CALL_AFTER = /^(?:!|\?\.|(?:::)?<[^()=;]*>)?\(/;
const CALL_BEFORE = /(?:\bnew\s+|[\s({>]<|@)$/;
const REQUIRE = /\brequire(?:_relative|_once)?[ (]*['"][^'"\n]+/g;

/** What a file defines and uses. Null where there is no grammar for it. */
export function outlineOf(path: string, text: string): Promise<Outline | null> {
  return withSyntaxTree(path, text, (root, grammar) => {
    const nodes = collectNodes(root);
    const declared = findDefinitions(nodes.declaring);
    const declaredStarts = new Set(declared.map(({ nameStart }) => nameStart));
    const references = nodes.names
      .filter(({ startIndex }) => !declaredStarts.has(startIndex))
      .flatMap((node) => describeUse(node, text, grammar === 'ruby'));
    const importTexts = [...nodes.imports.map((node) => node.text), ...(text.match(REQUIRE) ?? [])];
    return {
      definitions: declared.map(({ definition }) => definition),
      references,
      imported: new Set(
        importTexts
          .join(' ')
          .toLowerCase()
          .match(/[\w-]+/g),
      ),
    };
  });
}

/** Only what a file defines, which costs less than its outline. */
export async function definitionsIn(path: string, text: string): Promise<Definition[]> {
  const declared = await withSyntaxTree(path, text, (root) =>
    findDefinitions(root.descendantsOfType(DECLARING)),
  );
  return declared?.map(({ definition }) => definition) ?? [];
}

/** The names that a definition calls or refers to. */
export function referencesIn({ references }: Outline, { line, endLine }: Definition): Reference[] {
  return references.filter((reference) => reference.line >= line && reference.line <= endLine);
}

/** The innermost function around a line, or else the innermost definition of any kind. */
export function definitionAt({ definitions }: Outline, line: number): Definition | null {
  const around = definitions.filter((each) => each.line <= line && line <= each.endLine);
  return around.findLast(({ kind }) => kind === 'function') ?? around.at(-1) ?? null;
}

/** In one walk, since a walk costs a third of parsing. Names within imports are left out. */
function collectNodes(root: Node): Record<'declaring' | 'imports' | 'names', Node[]> {
  const [declaring, imports, names]: [Node[], Node[], Node[]] = [[], [], []];
  let importsEnd = 0;
  for (const node of root.descendantsOfType(COLLECTED)) {
    const { type } = node;
    if (NAMES.has(type)) {
      if (node.startIndex >= importsEnd) names.push(node);
    } else if (IMPORTS.has(type)) {
      imports.push(node);
      importsEnd = Math.max(importsEnd, node.endIndex);
    } else {
      declaring.push(node);
    }
  }
  return { declaring, imports, names };
}

/** The characters around a name tell its use alike in all the languages, and cost no tree walk. */
function describeUse(node: Node, text: string, callsWithoutBrackets: boolean): Reference[] {
  const { startIndex, endIndex } = node;
  const before = text.slice(Math.max(0, startIndex - NEARBY_CHARACTERS), startIndex);
  const isPhpVariable = before.endsWith('$') && !before.endsWith('::$');
  if (isPhpVariable) return [];
  const name = text.slice(startIndex, endIndex);
  QUALIFIER.lastIndex = before.length;
  const access = QUALIFIER.exec(before);
  const isCall =
    CALL_AFTER.test(text.slice(endIndex, endIndex + NEARBY_CHARACTERS)) ||
    CALL_BEFORE.test(before.slice(-8)) ||
    (callsWithoutBrackets && /^[a-z_]/.test(name));
  return [
    { name, line: node.startPosition.row + 1, isCall, qualifier: access && (access[1] ?? '') },
  ];
}
