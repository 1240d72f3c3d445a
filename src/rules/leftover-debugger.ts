import { findAddedCode, type CodeLine } from './code-lines.js';
import type { Rule, RuleHit } from './rule.js';

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;

/** Only a statement that has its line to itself, or shares it with a condition. */
const BREAKPOINTS: readonly [files: RegExp, statement: RegExp][] = [
  [SCRIPT, /^\s*(?:if \(.*\) )?debugger\s*(?:;\s*)?(?:\/[/*].*)?$/],
  [
    /\.py$/i,
    /^\s*(?:breakpoint|(?:import \w+; *)?(?:i?pdb|pudb|__import__\(.{3,8}\))\.set_trace)\(\)\s*(?:#.*)?$/,
  ],
  [
    /\.(?:rb|rake)$/i,
    /^\s*(?:require .{3,12}; *)?(?:binding\.(?:pry|irb|break)|byebug|debugger)(?: (?:if|unless) .*|\s*(?:#.*)?)$/,
  ],
  [/\.erb$/i, /^\s*<%[=-]? *(?:binding\.(?:pry|irb|break)|byebug|debugger) *-?%>\s*$/],
  [/\.php$/i, /^\s*(?:xdebug_break\(\)|dd\(.*\));\s*$/],
  [/\.cs$/i, /^\s*(?:System\.Diagnostics\.)?Debugger\.(?:Launch|Break)\(\);\s*$/],
];
const CONDITION =
  /\b(?:el|els)?(?:if|unless)\b.*(?:debug(?!ger\b(?!\.))|pdb|\bdev\b|environ|\benv\b)/i;
/** Laravel's `dd` prints and exits, which is the whole job of a method with such a name. */
const DUMPER = /\bfunction (?:dd|dump|debug)/;
/** Without the statement, its block would be empty or would take in the next line. */
const OPENS_BARE_BLOCK = /(?:[:)]|\belse|=>)\s*$/;
const EFFECTS = {
  exits: 'The program prints its data to whoever called it, and exits.',
  waits: 'The program stops here and waits for a terminal, so a server or a CI job hangs or fails.',
  pauses: 'The program stops here for anyone who has a debugger or the developer tools open.',
};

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
function isDeliberate({ code, above }: CodeLine): boolean {
  const codeAbove = above.find((each) => each.trim() !== '{') ?? '';
  const isSwitched = CONDITION.test(codeAbove) || CONDITION.test(code);
  const enclosing = above.find((each) => /\bfunction \w/.test(each)) ?? '';
  return isSwitched || DUMPER.test(enclosing) || /[,(=[]\s*$/.test(above[0] ?? '');
}

function hit({ path, line, code, above: [codeAbove = ''] }: CodeLine): RuleHit {
  const waitsForInput = /\.(?:py|e?rb|rake)$/i.test(path);
  const exits = /^\s*dd\(/.test(code);
  const isAlone = waitsForInput ? /:\s*$/.test(codeAbove) : OPENS_BARE_BLOCK.test(codeAbove);
  // A condition or an argument may do work that the program needs.
  const canDelete = !isAlone && !exits && !/\b(?:if|unless)\b/.test(code);
  const effect = EFFECTS[exits ? 'exits' : waitsForInput ? 'waits' : 'pauses'];
  return {
    file: path,
    lines: [line],
    severity: waitsForInput || exits ? 'P1' : 'P2',
    title: 'Breakpoint left in the code',
    why: `${effect} Remove the statement.`,
    ...(canDelete ? { fix: '' } : {}),
  };
}
