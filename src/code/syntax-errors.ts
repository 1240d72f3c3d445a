import type { Node } from 'web-tree-sitter';
import { dataSyntaxError } from './data-syntax.js';
import { withSyntaxTree } from './syntax-tree.js';

const BRACKETS = ['()', '[]', '{}'];

/**
 * Whether an edit breaks a text's syntax. Only the difference counts, because a grammar may not
 * know every form of its language and the text may be a fragment.
 */
export async function addsSyntaxError(
  path: string,
  before: string,
  after: string,
): Promise<boolean> {
  if (dataSyntaxError(path, after) !== null) return dataSyntaxError(path, before) === null;
  const errorsBefore = await withSyntaxTree(path, before, countErrors);
  const errorsAfter = await withSyntaxTree(path, after, countErrors);
  if (errorsBefore === 0 && errorsAfter !== null) return errorsAfter > 0;
  // Where the parser is lost already or there is none, brackets are what is left to go by.
  return (errorsAfter ?? 0) > (errorsBefore ?? 0) || imbalance(before) !== imbalance(after);
}

function countErrors(root: Node, grammar: string): number {
  let count = grammar === 'python' ? countIndentationErrors(root) : 0;
  const waiting = root.hasError ? [root] : [];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node.isError || node.isMissing) count++;
    else waiting.push(...node.children.filter((child) => child.hasError));
  }
  return root.hasError ? Math.max(1, count) : count;
}

/** The Python grammar accepts an empty block and a stray indent, and Python accepts neither. */
function countIndentationErrors(root: Node): number {
  return [root, ...root.descendantsOfType('block')].filter((block) => {
    const statements = block.namedChildren.filter((child) => child.type !== 'comment');
    const starts = statements.filter(
      (statement, index) => statement.startPosition.row !== statements[index - 1]?.endPosition.row,
    );
    const columns = new Set(starts.map((statement) => statement.startPosition.column));
    return columns.size > 1 || (columns.size === 0 && block.type === 'block');
  }).length;
}

function imbalance(text: string): string {
  const count = (character: string): number => text.split(character).length;
  return BRACKETS.map((pair) => count(pair.charAt(0)) - count(pair.charAt(1))).join();
}
