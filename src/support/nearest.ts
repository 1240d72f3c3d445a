import { closest, distance } from 'fastest-levenshtein';

/** The choice that a mistyped word most likely meant, or null when none is close. */
export function nearest(word: string, choices: readonly string[]): string | null {
  if (choices.length === 0 || word === '') return null;
  const typed = word.toLowerCase();
  const lowered = choices.map((choice) => choice.toLowerCase());
  const best = closest(typed, lowered);
  const isClose = distance(typed, best) <= Math.max(2, Math.floor(best.length * 0.4));
  const match = isClose
    ? best
    : lowered.find((choice) => choice.includes(typed) || typed.includes(choice));
  return match === undefined ? null : (choices[lowered.indexOf(match)] ?? null);
}

/** The remedy for an unknown name: the nearest choice, or else all of them. */
export function suggestChoice(word: string, choices: readonly string[]): string {
  const match = nearest(word, choices);
  return match === null ? `Use one of: ${choices.join(', ')}.` : `Did you mean "${match}"?`;
}
