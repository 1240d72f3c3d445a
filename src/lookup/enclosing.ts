import { roleOf } from '../diff/file-role.js';
import { around, SCORES, type Excerpt, type Range } from './excerpt.js';
import type { Focus } from './focus.js';

const REACH = { nearest: 8, window: 10, wider: 25 };
const LONGEST_WHOLE = 90;
const LONGEST_SIGNATURE = 12;

/** The code around a focus's changed lines. What the diff shows is taken out later. */
export function enclosingExcerpts({
  file,
  definition,
  contract,
  anchor,
  penalty,
}: Focus): Excerpt[] {
  if (contract === 'removed') return [];
  const { path, lines } = anchor;
  const excerpt = (score: number, ranges: Range[]): Excerpt => ({
    path,
    ranges,
    relation: 'around',
    name: '',
    score: score - penalty,
    anchor,
  });
  const near = (reach: number, bounds?: Range): Range[] =>
    lines.map((line) => around(line, reach, bounds));
  if (definition === null) {
    // Outside the definitions of a parsed file lie mostly imports, which need no surroundings.
    const isOfLittleUse =
      roleOf(path) === 'source' ? file.outline.definitions.length > 0 : roleOf(path) !== 'test';
    return [excerpt(SCORES.window - (isOfLittleUse ? SCORES.secondLevel : 0), near(REACH.window))];
  }

  const { line, signatureEnd, endLine, kind } = definition;
  const whole: Range = [line, endLine];
  const owners = file.outline.definitions
    .filter((outer) => outer.line < line && outer.endLine >= endLine)
    .map((outer): Range => [outer.signatureEnd, outer.signatureEnd]);
  const signature: Range = [line, Math.min(signatureEnd, line + LONGEST_SIGNATURE)];
  const isShort = endLine - line < LONGEST_WHOLE;
  const demotion = kind === 'function' ? 0 : SCORES.secondLevel;
  return [
    excerpt(SCORES.enclosingSignature, [signature]),
    excerpt(SCORES.nearestLines - demotion, near(REACH.nearest, whole)),
    excerpt(SCORES.window, owners),
    isShort
      ? excerpt(SCORES.enclosingFunction - demotion, [whole])
      : excerpt(SCORES.widerLines - demotion, near(REACH.wider, whole)),
  ];
}
