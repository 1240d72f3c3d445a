import { wordsOf } from '../source.js';

const DEFINITION = /^\s*(?:async\s+)?(?:def|class)\s+(\p{ID_Continue}+)/u;
/** Statements in which any word may be a name that they bind. */
const BINDS_ANY_WORD = /\bimport\b|^\s*case\b/;
const TARGETS =
  /\bfor\b(.{1,500}?)\bin\b|\bas\s*(\([^()]*\)|\p{ID_Continue}+)|(?<!\p{ID_Continue})(\p{ID_Continue}+)\s*:/gu;

interface Statement {
  /** Its lines, joined. */
  code: string;
  /** What stands before its last `=` outside brackets. */
  assigned: string;
}

/**
 * The names that a module binds, as opposed to those that it only uses. In doubt a word counts.
 * `code` has no comments and no contents of strings.
 */
export function moduleNames(code: string): Set<string> {
  const statements = readStatements(code);
  if (statements === null) return wordsOf(code);
  const binders = Array.from(code.matchAll(/\bglobal\b(?:\\\n|.)*/g), ([list]) => list);
  let scopeMargin = Infinity;
  for (const statement of statements) {
    const margin = statement.code.search(/[^ \t]/);
    if (margin === -1 || margin > scopeMargin) continue;
    const defined = DEFINITION.exec(statement.code)?.[1];
    scopeMargin = defined === undefined ? Infinity : margin;
    binders.push(defined ?? boundBy(statement));
  }
  return wordsOf(binders.join(' '));
}

function boundBy({ code, assigned }: Statement): string {
  if (BINDS_ANY_WORD.test(code)) return code;
  return [assigned, ...Array.from(code.matchAll(TARGETS), ([target]) => target)].join(' ');
}

/** Null where the brackets do not match, so that no statement's end can be trusted. */
function readStatements(code: string): Statement[] | null {
  const statements: Statement[] = [];
  let [depth, start, equals] = [0, 0, 0];
  for (const { 0: sign, index } of `${code}\n`.matchAll(/\\\n|[=!<>]=|[\n=()[\]{}]/g)) {
    if ('([{'.includes(sign)) depth++;
    else if (')]}'.includes(sign) && --depth < 0) return null;
    else if (depth === 0 && sign === '=') equals = index;
    else if (depth === 0 && sign === '\n') {
      const joined = code.slice(start, index).replaceAll('\n', ' ');
      statements.push({ code: joined, assigned: code.slice(start, equals) });
      start = index + 1;
    }
  }
  return depth === 0 ? statements : null;
}
