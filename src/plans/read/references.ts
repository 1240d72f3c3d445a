import { lineAt } from './inline.js';
import type { Entry, Reference } from './plan.js';

const NUMBER = String.raw`\d{1,4}(?:\.\d{1,2})?[a-z]?\b`;
const THROUGH = String.raw`[-–]|\s(?:-|–|to|through)\s|\.\.\.?`;
const NEXT_NUMBER = new RegExp(String.raw`(\D+)(${NUMBER})`, 'gi');
const RANGE_JOINT = new RegExp(THROUGH, 'i');
const runs = new Map<string, RegExp>();
const LONGEST_RANGE = 100;

export const UNIT_WORD = 'unit|step|phase|task|u-?|t-?';
export const REQUIREMENT_WORD = 'r|fr-?|nfr-?|req-?';

export function idOf(word: string, number: string): string {
  const stem = word
    .toUpperCase()
    .replace(/^(?:UNIT|U-)$/, 'U')
    .replace(/^T-$/, 'T');
  const isWord = /^(?:STEP|PHASE|TASK)$/.test(stem);
  const prefix = isWord ? `${stem.charAt(0)}${stem.slice(1).toLowerCase()} ` : stem;
  return prefix + number.toLowerCase();
}

/** `U` of `U1a`. */
export const familyOf = (id: string): string => id.replace(/\d.*/, '');

/** True for the same id, and for `U1a` or `U1.2` as a part of `U1`. */
export const isPartOf = (id: string, whole: string): boolean =>
  id.startsWith(whole) && !/^\d/.test(id.slice(whole.length));

export const areRelated = (first: string, second: string): boolean =>
  isPartOf(first, second) || isPartOf(second, first);

/** Reads "U1", "Units 1, 2 and 4" and "R3-R7", with ranges spelled out. */
export function readReferences(entry: Entry, words: string): Reference[] {
  return Array.from(entry.text.matchAll(runOf(words))).flatMap((match) => {
    const [, word = '', gap, first = '', tail = ''] = match;
    if (gap !== undefined && word.length < 4) return [];
    const line = lineAt(entry, match.index);
    return numbersOf(first, tail).map((number) => ({ id: idOf(word, number), line }));
  });
}

function numbersOf(first: string, tail: string): string[] {
  const numbers = [first];
  for (const [, joint = '', number = ''] of tail.matchAll(NEXT_NUMBER)) {
    const from = parseInt(numbers.at(-1) ?? first);
    const to = parseInt(number);
    const isRange = RANGE_JOINT.test(joint) && to - from < LONGEST_RANGE;
    const width = number.startsWith('0') ? number.length : 0;
    for (let at = from + 1; isRange && at < to; at++) numbers.push(String(at).padStart(width, '0'));
    numbers.push(number);
  }
  return numbers;
}

function runOf(words: string): RegExp {
  const run =
    runs.get(words) ??
    new RegExp(
      String.raw`(?<![\w/.#])(${words})(s | #?)?(${NUMBER})((?:(?:${THROUGH})(?:\1 ?)?${NUMBER}|(?:,? and |, ?| ?[&+/] ?)${NUMBER})*)`,
      'gi',
    );
  runs.set(words, run);
  return run;
}
