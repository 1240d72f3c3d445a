import { roleOf } from '../diff/file-role.js';
import { findAddedCode, type CodeLine } from './code-lines.js';
import type { Rule, RuleHit } from './rule.js';

interface Framework {
  files: RegExp;
  /** Matches only what has to go. */
  focus: RegExp;
  /** The same, where the line can be nothing but a test, whatever its file is called. */
  plainFocus?: RegExp;
}

const FRAMEWORKS: readonly Framework[] = [
  {
    files: /\.[cm]?[jt]sx?$/i,
    focus:
      /\.only(?<=^\s*(?:await )?(?:describe|it|test|context|suite|specify|Deno\.test|QUnit)(?:\.\w+)*\.only)(?=\s*[(.`])|f(?<=^\s*f)(?=(?:describe|it)(?:\.each\b|\(\s*["'`]))|, \{ ?only: true ?\}(?<=^\s*(?:await )?(?:t\.)?(?:describe|it|test|suite)\(["'`].*)/,
    plainFocus:
      /\.only(?<=^\s*(?:await )?(?:describe|it|test|Deno\.test)(?:\.\w+)*\.only)(?=\.each\b|\s*\(\s*(?:$|\{|["'`].*["'`]\s*,))|f(?<=^\s*f)(?=(?:describe|it)\(\s*["'`].*["'`]\s*,\s*(?:async\b|function\b|\([^()]*\)\s*=>))/,
  },
  {
    files: /_spec\.rb$|(?:^|\/)spec\/.+\.rb$/i,
    focus:
      /f(?<=^\s*f)(?=(?:describe|context|it|specify|scenario)[ (]+["'A-Z{])|,(?<=^\s*(?:RSpec\.)?(?:describe|context|it|specify|scenario)\b.*,)\s*(?::focus|focus: true)(?=\s+do\b|\s*[,)])/,
  },
  {
    files: /\.go$/i,
    focus: /\bF(?=(?:Describe|DescribeTable|Context|When|It|Entry|Specify)\(\s*["`])/,
    plainFocus: /F(?<=\bginkgo\.F)(?=(?:Describe|DescribeTable|Context|When|It|Entry|Specify)\()/,
  },
];

/** Names and folders that runners are pointed at, beside the usual ones. */
const ALSO_TESTS =
  /(?:^|[/._-])(?:e2e|cypress|playwright|pw|wdio|integration|acceptance|smoke|tests?|specs?)[/._-]/i;

export const focusedTest: Rule = {
  name: 'focused-test',
  description: 'A test marked to run alone, as with `.only`, `fit` or `focus: true`.',
  async check({ headTree }, { files }) {
    const found = await findAddedCode(files, headTree, focusIn);
    return found.filter((each) => !definesFocus(each)).map(hit);
  },
};

function focusIn(path: string): RegExp | undefined {
  const framework = FRAMEWORKS.find(({ files }) => files.test(path));
  const isTest = roleOf(path) === 'test' || ALSO_TESTS.test(path);
  return isTest ? framework?.focus : framework?.plainFocus;
}

/** A project's own `test.only = …` has to call the runner's. */
function definesFocus({ above }: CodeLine): boolean {
  const outermost = above.find((code) => /^\S/.test(code)) ?? '';
  return /\.only\s*=/.test(outermost);
}

function hit({ path, line, code }: CodeLine): RuleHit {
  const match = focusIn(path)?.exec(code);
  const start = match?.index ?? 0;
  return {
    file: path,
    lines: [line],
    severity: 'P1',
    title: 'Focused test turns the others off',
    why: 'While this test is focused the runner skips the tests around it, so the suite can pass without running them. Remove the focus.',
    fix: line.text.slice(0, start) + line.text.slice(start + (match?.[0].length ?? 0)),
  };
}
