import { spaces } from '../../code/imports/spaces.js';
import { textOf, type DiffLine } from '../../diff/change.js';

/** Comments, SQL's `COMMENT ON` and Python's docstrings. Other strings stay, since they hold the SQL. */
const COMMENTS =
  /(?<!\S)(?:--|\/\/|#).*|\/\*[^]*?\*\/|<!--[^]*?-->|(?<=^|:\n\s*)"""[^]*?"""|\bcomment on \w+ \S+ is\s+'[^']*'/gi;
/** Goose, sql-migrate, dbmate, Play, MyBatis and node-pg-migrate divide one file by comments. */
const SECTION =
  /^\s*(?:--|#)[\s-]*(?:\+goose |\+migrate |migrate:|!|\/\/ ?@)?(up|down|undo)s?\b(?: migration| transaction:\w+| notransaction)?\s*$/i;
const BACKWARD_NAME = String.raw`(?:down(?:grade)?|rollback|revert|reverse|backwards?|undo)(?:_\w+|[A-Z0-9]\w*)?`;
const BACKWARD = new RegExp(
  String.raw`\b(?:def|function|func|fn|void|Task|const|async)\s+(?:self\.|\([^()]*\)\s*)?(?:safeDown|${BACKWARD_NAME}|Down)\b|(?:^\s*|exports\.|\w\.)(?:${BACKWARD_NAME}|Down|DOWN|Rollback)\s*(?:[(:={]|do\b)|<rollback\b|\b(?:state_operations|reverse_sql)\s*=`,
);

/** The lines that run when a migration is applied, without their comments. */
export function forwardLines(path: string, lines: readonly DiffLine[]): DiffLine[] {
  const codes = textOf(lines).replace(COMMENTS, spaces).split('\n');
  const isSql = /\.sql$/i.test(path);
  let isDownSection = false;
  /** The line that opened the rollback which the scan is in. */
  let rollback: string | null = null;
  return lines.flatMap((line, index) => {
    const section = SECTION.exec(line.text)?.[1];
    if (section !== undefined) isDownSection = section.toLowerCase() !== 'up';
    const code = codes[index] ?? '';
    if (code.trim() === '' || isDownSection) return [];
    if (rollback !== null && endsBlock(code, rollback)) rollback = null;
    if (rollback !== null) return [];
    const start = isSql ? -1 : code.search(BACKWARD);
    if (start !== -1) rollback = code;
    return { ...line, text: start === -1 ? code : code.slice(0, start) };
  });
}

/** A brace on its own line, the end of a parameter list or unindented SQL goes on with the block. */
function endsBlock(code: string, opener: string): boolean {
  const goesOn = /^\s*(?:[{)]|(?:drop|alter|delete|truncate|create)\s+[a-z"`])/i.test(code);
  const mayClose = !/\{\s*$/.test(opener) || code.includes('}');
  return code.search(/\S/) <= opener.search(/\S/) && mayClose && !goesOn;
}
