import { stemmer } from 'stemmer';

const STOP_WORDS = new Set(
  `a an and are as at be been but by can could do does for from has have if in into is it its may
  not of on or should so than that the then there this to was were when which will with would`.split(
    /\s+/,
  ),
);
const THRESHOLD = 0.3;

export function significantWords(text: string): Set<string> {
  const words = text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return new Set(words?.filter((word) => !STOP_WORDS.has(word)).map((word) => stemmer(word)));
}

/** Whether two texts describe the same defect. */
export function haveSameMeaning(first: string, second: string): boolean {
  const [these, those] = [significantWords(first), significantWords(second)];
  const shared = [...these].filter((word) => those.has(word)).length;
  return shared / Math.sqrt(these.size * those.size || 1) >= THRESHOLD;
}
