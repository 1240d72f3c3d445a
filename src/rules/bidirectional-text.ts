import { addedLinesOf, type DiffLine } from '../diff/change.js';
import { isAsset, isData, roleOf } from '../diff/file-role.js';
import { addsMatch } from './head-lines.js';
import type { Rule, RuleHit } from './rule.js';
import { isSample } from './samples.js';

const CONTROL = /[\u202A-\u202E\u2066-\u2069]/;
const OPENERS = /[\u202A\u202B\u202D\u202E\u2066-\u2068]/g;
const CLOSERS = /[\u202C\u2069]/g;
/** The others cannot move text that runs from left to right. */
const REVERSES = /[\u202B\u202E\u2067]/;
const RIGHT_TO_LEFT_LETTER = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/;
const TRANSLATION =
  /(?:^|[/._-])(?:locales?|i18n|l10n|langs?|translations?|ar|he|iw|fa|ur|yi|ckb)[/._-]|\.(?:po|xlf|xliff|arb|ftl|strings|resx)$/i;

export const bidirectionalText: Rule = {
  name: 'bidirectional-text',
  description: 'Invisible characters that can make a line read differently from how it runs.',
  check: (_change, { files }) =>
    files
      .filter((file) => addsMatch(file, CONTROL) && !isSample(file.path) && !isAsset(file.path))
      .flatMap((file) => {
        const lines = addedLinesOf(file).filter(({ text }) => isSuspect(file.path, text));
        const line = lines.find(({ text }) => REVERSES.test(text)) ?? lines[0];
        return line === undefined ? [] : hit(file.path, line, lines.length);
      }),
};

function isSuspect(path: string, text: string): boolean {
  if (!CONTROL.test(text)) return false;
  const isProgram = ['source', 'test', 'migration'].includes(roleOf(path));
  if (!isProgram && (TRANSLATION.test(path) || isData(path))) return false;
  const isProse = RIGHT_TO_LEFT_LETTER.test(text);
  if (roleOf(path) === 'docs') return !isProse && REVERSES.test(text);
  // In a program, a control that is left open reaches past its string or comment.
  const isClosed = text.match(OPENERS)?.length === text.match(CLOSERS)?.length;
  return !(isClosed && (isProse || TRANSLATION.test(path)));
}

function hit(file: string, line: DiffLine, count: number): RuleHit {
  const reverses = REVERSES.test(line.text);
  const effect = reverses
    ? 'They reorder the line on screen, so a reviewer may read other code than the one that runs.'
    : 'They cannot be seen, and text that holds them differs from the text it looks like.';
  const others = count > 1 ? `, here and on the ${count - 1} other added lines that have them` : '';
  return {
    file,
    lines: [line],
    severity: reverses && roleOf(file) !== 'docs' ? 'P1' : 'P2',
    title: 'Bidirectional control characters',
    why: `${effect} Remove them or write them as escapes${others}.`,
  };
}
