import picomatch from 'picomatch';

export type PathMatcher = (path: string) => boolean;

/**
 * Matches paths as `.gitignore` does, with braces too: a pattern with no slash applies at any
 * depth, a folder covers what is in it, `!` takes a match back, and the last match wins.
 */
export function matchGlobs(patterns: readonly string[]): PathMatcher {
  const matchers = patterns.map((pattern) => {
    const isNegated = pattern.startsWith('!');
    return { isNegated, matches: compile(isNegated ? pattern.slice(1) : pattern) };
  });
  return (path) => matchers.findLast(({ matches }) => matches(path))?.isNegated === false;
}

function compile(pattern: string): PathMatcher {
  const trimmed = pattern.replace(/\\(?=[\w*])/g, '/').replace(/\/$/, '');
  const anchored = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
  if (anchored === '') return () => false;
  return picomatch([anchored, `${anchored}/**`], { dot: true, noextglob: true, nonegate: true });
}
