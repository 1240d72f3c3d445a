import { stemmer } from 'stemmer';
import { GENERIC_WORDS, STOP_WORDS, SYNONYMS } from './vocabulary.js';

/** How much each term of a text says about it. */
export type Terms = Map<string, number>;
type Term = [term: string, weight: number];

const WEIGHTS = { word: 1, generic: 0.5, name: 1.3, namePart: 0.7, characterPair: 1 };
/** The stemmer knows English alone. A cut does rough duty for the endings of other languages. */
const STEM_LENGTH = 6;

const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const UNSPACED_RUN = new RegExp(String.raw`(?:(?=[\p{L}\p{M}])[${UNSPACED}])+`, 'gu');
/** Japanese writes its particles and endings in hiragana, and Chinese has a few of its own. */
const PARTICLES = /[\p{sc=Hiragana}的了是在和与或被把将会时这该]+/u;
const TOKEN = /[\p{L}\p{M}\p{N}_]+/gu;
const DOTTED_TOKEN = /[\w.]+/g;
const NAME_MARK = /[a-z][A-Z]|\w_\w|[a-z]\.[a-z]{2}/;
const NAME_BREAK = /_+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

const STOPS = new Set(STOP_WORDS);
const GENERIC = new Set(GENERIC_WORDS.map((word) => stemmer(word)));
const IDEAS = new Map(
  SYNONYMS.flatMap((row) => row.map((word) => [stemmer(word), `idea:${row[0] ?? ''}`] as const)),
);

export function termsOf(text: string): Terms {
  const plain = text.normalize('NFKC');
  const tokens = plain.replace(UNSPACED_RUN, ' ').match(TOKEN) ?? [];
  const runs = (plain.match(UNSPACED_RUN) ?? []).flatMap((run) => run.split(PARTICLES));
  const terms: Terms = new Map();
  for (const [term, weight] of [...tokens.flatMap(readToken), ...runs.flatMap(readRun)]) {
    terms.set(term, Math.max(weight, terms.get(term) ?? 0));
  }
  return terms;
}

/** The terms of a text without the names that it cites, such as `maxRetries` or `items.length`. */
export function proseTermsOf(text: string): Terms {
  return termsOf(text.replace(DOTTED_TOKEN, (token) => (NAME_MARK.test(token) ? ' ' : token)));
}

/** A name such as `maxRetries` counts whole, and by its parts, which prose may spell out. */
function readToken(token: string): Term[] {
  const parts = token.split(NAME_BREAK).filter(Boolean);
  if (parts.length < 2) return parts.flatMap(readWord);
  const words = parts
    .flatMap(readWord)
    .map(([term, weight]): Term => [term, weight * WEIGHTS.namePart]);
  return [[`name:${parts.join('').toLowerCase()}`, WEIGHTS.name], ...words];
}

function readWord(written: string): Term[] {
  const word = written.toLowerCase();
  const stem = stemmer(word);
  const idea = IDEAS.get(stem);
  if (idea !== undefined) return [[idea, WEIGHTS.word]];
  if (STOPS.has(word) || /^\p{L}$/u.test(word)) return [];
  if (GENERIC.has(stem)) return [[stem, WEIGHTS.generic]];
  return [[stem.slice(0, STEM_LENGTH), WEIGHTS.word]];
}

/** Where no spaces mark the words, each two neighbouring characters stand in for one. */
function readRun(run: string): Term[] {
  const characters = Array.from(run);
  if (characters.length === 1) return [[run, WEIGHTS.generic]];
  return characters
    .slice(1)
    .map((character, index) => [`${characters[index] ?? ''}${character}`, WEIGHTS.characterPair]);
}
