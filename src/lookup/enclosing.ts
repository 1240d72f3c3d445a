import type { Definition } from '../code/outline.js';
import { roleOf } from '../diff/file-role.js';
import { blockAround, statementsAround } from './blocks.js';
import { lengthOf, SCORES, type Excerpt, type Range } from './excerpt.js';
import type { Focus } from './focus.js';

const REACH = { nearest: 6, window: 10 };
/** In lines. A short function comes before all that it calls, and a long one after. */
const LONGEST = { short: 70, long: 160, signature: 12, imports: 30 };
const IMPORT = /^(?:import|from|use|using|package|require\w*|#include)\b|^\S.*\brequire\(/;
/** Where no compiler would report a name that was never imported. */
const UNCOMPILED = /\.(?:py|[cm]?js|jsx|php)$/;

type Choice = [score: number, ranges: Range[]];

/** The code around a focus's changed lines. What the diff shows is taken out later. */
export function enclosingExcerpts(focus: Focus): Excerpt[] {
  const { definition, contract, anchor, penalty } = focus;
  if (contract === 'removed') return [];
  const choices = definition ? inDefinition(focus, definition) : outsideDefinitions(focus);
  return [...choices, ...importsFor(focus)].map(([score, ranges]) => ({
    path: anchor.path,
    ranges,
    relation: 'around',
    name: '',
    score: score - penalty,
    anchor,
  }));
}

function inDefinition({ file, anchor }: Focus, definition: Definition): Choice[] {
  const { line, signatureEnd, endLine, kind } = definition;
  const whole: Range = [line, endLine];
  const signature: Range = [line, Math.min(signatureEnd, line + LONGEST.signature)];
  const isShort = lengthOf(whole) <= LONGEST.short;
  // The members beside a changed one seldom bear on it, so a type is shown whole or not at all.
  if (kind !== 'function') {
    return [
      [SCORES.enclosingSignature, [signature]],
      [SCORES.window, isShort ? [whole] : []],
    ];
  }
  const nearest = anchor.lines.map((each) =>
    statementsAround(file.lines, each, REACH.nearest, whole),
  );
  const blocks = anchor.lines.flatMap((each): Range[] => {
    const block = blockAround(file.lines, each, LONGEST.short);
    return block && block[0] >= line ? [block] : [];
  });
  const owners = file.outline.definitions
    .filter((outer) => outer.line < line && outer.endLine >= endLine)
    .map((outer): Range => [outer.signatureEnd, outer.signatureEnd]);
  return [
    [SCORES.enclosingSignature, [signature]],
    [
      isShort ? SCORES.shortFunction : SCORES.longFunction,
      lengthOf(whole) <= LONGEST.long ? [whole] : [],
    ],
    [SCORES.nearestLines, nearest],
    [SCORES.window, isShort ? [] : blocks],
    [SCORES.window, owners],
  ];
}

/** A callback without a name, a script, or any code in a language that has no grammar. */
function outsideDefinitions({ file: { path, lines, outline }, anchor }: Focus): Choice[] {
  if (roleOf(path) === 'docs' || roleOf(path) === 'manifest') return [];
  const isCode = roleOf(path) === 'source' || roleOf(path) === 'test';
  const changed = anchor.lines.filter((line) => !isAmongImports(lines, line));
  const blocks = changed.map((line) => blockAround(lines, line, LONGEST.short));
  const loose = changed.filter((_, index) => blocks[index] === null);
  const isOfLittleUse = !isCode || outline.definitions.length > 0;
  return [
    [isCode ? SCORES.nearestLines : SCORES.window, blocks.filter((block) => block !== null)],
    [
      isOfLittleUse ? SCORES.least : SCORES.window,
      loose.map((line) => statementsAround(lines, line, REACH.window)),
    ],
  ];
}

function isAmongImports(lines: readonly string[], line: number): boolean {
  const [start] = blockAround(lines, line, LONGEST.short) ?? [line];
  return IMPORT.test(lines[start - 1] ?? '');
}

function importsFor({ file: { path, lines }, uses }: Focus): Choice[] {
  if (!UNCOMPILED.test(path) || uses.length === 0) return [];
  const first = lines.findIndex((text) => IMPORT.test(text)) + 1;
  const last = lines.findLastIndex((text) => IMPORT.test(text)) + 1;
  if (first === 0 || last - first > LONGEST.imports) return [];
  return [[SCORES.window, [[first, blockAround(lines, last, LONGEST.imports)?.[1] ?? last]]]];
}
