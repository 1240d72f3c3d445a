import { findAddedCode, type CodeLine } from './code-lines.js';
import type { Rule, RuleHit } from './rule.js';

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;

/** Only a statement on a line of its own: one behind a condition is mostly a feature. */
const BREAKPOINTS: readonly [files: RegExp, statement: RegExp][] = [
  [SCRIPT, /^\s*debugger\s*(?:;\s*)?(?:\/[/*].*)?$/],
  [
    /\.py$/i,
    /^\s*(?:breakpoint|(?:import \w+; *)?(?:i?pdb|pudb|__import__\(.{3,8}\))\.set_trace)\(\)\s*(?:#.*)?$/,
  ],
  [
    /\.(?:rb|rake)$/i,
    /^\s*(?:require .{3,12}; *)?(?:binding\.(?:pry|irb|break)|byebug|debugger)\s*(?:#.*)?$/,
  ],
  [/\.php$/i, /^\s*xdebug_break\(\);/],
];
const CONDITION =
  /^\s*(?:\} *)?(?:el(?:se )?|els)?(?:if|unless)\b.*(?:debug|pdb|\bdev\b|environ|\benv\b)/i;
/** Without the statement, its block would be empty or would take in the next line. */
const OPENS_BARE_BLOCK = /(?:[:)]|\belse|=>)\s*$/;

export const leftoverDebugger: Rule = {
  name: 'leftover-debugger',
  description: 'A breakpoint in the code, such as `debugger`, `breakpoint()` or `binding.pry`.',
  async check({ headTree }, { files }) {
    const found = await findAddedCode(
      files,
      headTree,
      (path) => BREAKPOINTS.find(([names]) => names.test(path))?.[1],
    );
    return found.filter((each) => !isDeliberate(each)).map(hit);
  },
};

/** Behind a debugging switch, or a variable in a list that happens to be called `debugger`. */
function isDeliberate({ above: [codeAbove = ''] }: CodeLine): boolean {
  return CONDITION.test(codeAbove) || /[,(=[]\s*$/.test(codeAbove);
}

function hit({ path, line, above: [codeAbove = ''] }: CodeLine): RuleHit {
  const waitsForInput = /\.(?:py|rb|rake)$/i.test(path);
  const canDelete = waitsForInput ? !/:\s*$/.test(codeAbove) : !OPENS_BARE_BLOCK.test(codeAbove);
  const effect = waitsForInput
    ? 'The program stops here and waits for a terminal, so a server or a CI job hangs or fails.'
    : 'The program stops here for anyone who has a debugger or the developer tools open.';
  return {
    file: path,
    lines: [line],
    severity: waitsForInput ? 'P1' : 'P2',
    title: 'Breakpoint left in the code',
    why: `${effect} Remove the statement.`,
    ...(canDelete ? { fix: '' } : {}),
  };
}
