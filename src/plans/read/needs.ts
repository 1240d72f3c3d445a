import { readEntries } from './fields.js';
import { blank, toEntry, withoutAsides, withoutCode } from './inline.js';
import type { Block, Entry, Reference } from './plan.js';
import { familyOf, readReferences, UNIT_WORD } from './references.js';

export const NEEDS_LABEL =
  /^(?:dependenc|depends|pre-?req|blocked by|(?:after|deps|needs|requires)$)/i;
const IN_TITLE = /(?:\b(?:depends on|blocked by)|\((?:after|needs|requires)):? ([^)\n]*)/i;
const WITHOUT_COLON = /^[*_]*(?:depends on|blocked by)[*_]* (.*)/i;
const NO_DEPENDENCY = /^\W*(?:(?:none|no|nothing|n\/a|independent)\b|$)/i;
const NOT_A_NEED =
  /(?<=^|[.;,\n])[^.;,\n]*\b(?:parallel|independent|pairs?|alongside|before|blocks|not|no|together|but|land with)\b[^.;\n]*/gi;
const ONLY_NUMBERS =
  /^\s*\d{1,2}(?:\.\d{1,2})?(?:(?:, ?|,? and |[-–])\d{1,2}(?:\.\d{1,2})?)*\.?\s*$/;

/** Where a unit says what it waits for, even if that is nothing. */
export function statementsOfNeed(title: Entry, body: readonly Block[]): Entry[] {
  const phrased = (entry: Entry, pattern: RegExp): Entry[] => {
    const text = pattern.exec(entry.text)?.[1];
    return text ? [{ ...toEntry(entry), text }] : [];
  };
  return [
    ...readEntries(body, NEEDS_LABEL),
    ...phrased(title, IN_TITLE),
    ...body.flatMap((block) => phrased(block, WITHOUT_COLON)),
  ];
}

export const deniesNeed = ({ text }: Entry): boolean => NO_DEPENDENCY.test(text);

export function readNeeds(entry: Entry, id: string, earlier: readonly string[]): Reference[] {
  if (deniesNeed(entry)) return [];
  const family = familyOf(id);
  const text = withoutAsides(withoutCode(entry.text.replace(/`([a-z]+ ?[\d.]+)`/gi, '$1')))
    .replace(/(?:\s(?:—|--)\s|\.\s|\b(?:because|since|so)\b)[^]*/i, blank)
    .replace(NOT_A_NEED, blank);
  if (/\ball (?:the )?(?:previous|prior|preceding|earlier|above)\b/i.test(text)) {
    return earlier.map((other) => ({ id: other, line: entry.line }));
  }
  const named = ONLY_NUMBERS.test(text) ? family + text.trim() : text;
  return readReferences({ ...entry, text: named }, UNIT_WORD).filter(
    (reference) => familyOf(reference.id) === family,
  );
}
