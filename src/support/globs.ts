import picomatch from 'picomatch';

export type PathMatcher = (path: string) => boolean;

/**
 * Matches paths as `.gitignore` does, with braces too: a pattern with no slash applies at any
 * depth, a folder covers what is in it, `!` takes a match back, and the last match wins. The
 * `ignore` package, which reads real `.gitignore` files, knows no braces, and cannot take back a
 * file in a matched folder.
 */
export function matchGlobs(patterns: readonly string[]): PathMatcher {
  const verdictOn = judgeByGlobs(patterns);
  return (path) => verdictOn(path) === 'matched';
}

/** As `matchGlobs`, but it tells a path that a `!` takes back from one that nothing names. */
export function judgeByGlobs(
  patterns: readonly string[],
): (path: string) => 'matched' | 'taken-back' | undefined {
  const matchers = patterns.map((pattern) => {
    const isNegated = pattern.startsWith('!');
    return {
      verdict: isNegated ? ('taken-back' as const) : ('matched' as const),
      matches: compile(isNegated ? pattern.slice(1) : pattern),
    };
  });
  return (path) => matchers.findLast(({ matches }) => matches(path))?.verdict;
}

/** Matches as `.gitattributes` does: only the file itself, and braces are ordinary characters. */
export function matchAttributePattern(pattern: string): PathMatcher {
  if (pattern.startsWith('!') || pattern.endsWith('/')) return () => false;
  return toMatcher([anchor(pattern).replace(/(?<!\\)[{}]/g, '\\$&')]);
}

function compile(pattern: string): PathMatcher {
  const anchored = anchor(pattern.replace(/\\(?=[\w*])/g, '/').replace(/\/$/, ''));
  return anchored === '' ? () => false : toMatcher([anchored, `${anchored}/**`]);
}

function anchor(pattern: string): string {
  return pattern.includes('/') ? pattern.replace(/^\.?\//, '') : `**/${pattern}`;
}

/** Picomatch reads `(`, `)` and `|` as a regular expression would, but `app/(shop)` is a folder. */
function toMatcher(globs: readonly string[]): PathMatcher {
  const literal = globs.map((glob) => glob.replace(/(?<!\\)[()|]/g, '\\$&'));
  return picomatch(literal, { dot: true, noextglob: true, nonegate: true, posix: true });
}
