/** The encodings that came before Unicode, each with a test of whether bytes read well in it. */
export interface LegacyEncoding {
  /** As iconv-lite knows it. */
  name: string;
  /** What chardet calls it and its close kin. */
  detectedAs: readonly string[];
  /** From 0 to 1: how much of a sample looks like writing. `bytes` has one character a byte. */
  plausibility(text: string, bytes: string): number;
}

export const WESTERN = 'windows-1252';

const FOREIGN = /[^\0-\x7f]/gu;
/** What Latin text does not do: a run of accents, a capital or a sign inside a word, `•\`. */
const UNLIKE_LATIN = new RegExp(
  [
    String.raw`[^\0-\x7f\xa0’…«»“”„]{4,}`,
    String.raw`(?<![a-zA-Z]|[^\0-\x7f])[^\0-\x7f\xa0’…«»“”„°±]{2,}(?![a-zA-Z]|[^\0-\x7f])`,
    String.raw`[°±][^\0-\x7fµ\xa0½»”]+|\p{L}[¿¡]`,
    String.raw`\p{Ll}(?=[^\0-\x7f])\p{Lu}`,
    String.raw`[^\0-\x7f\p{L}\xa0’´–—…·\xad°®™²¿¡«“‘„]\p{L}(?<=\p{L}..)`,
    String.raw`[¤¦¨¬¯¸ƒˆ˜‚‹†‡‰¹¼¾˘˛˙ˇ˝ŕ\x80-\x9f]`,
    String.raw`[^\0-\x7f\p{L}]\\(?![nrt])`,
    String.raw`[^\0-\x7f\p{L}\xa0«»“”„‘’…°]{2}`,
  ].join('|'),
  'gu',
);

/** A capital after a small letter, a letter's final form before the end, or a mark on nothing. */
const MISSPELT = /\p{Ll}\p{Lu}|[ךםןףץς].|^\p{M}/u;

function countIn(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function latin(name: string, ...detectedAs: string[]): LegacyEncoding {
  const plausibility = (text: string): number => {
    if (name !== WESTERN && !/[a-z]{2}/i.test(text)) return 0;
    const unlikely = withoutLists(text).match(UNLIKE_LATIN)?.join('') ?? '';
    return 1 - countIn(unlikely, FOREIGN) / countIn(text, FOREIGN);
  };
  return { name, detectedAs: [name, ...detectedAs], plausibility };
}

/** Code holds lists of accented letters, in the order of the alphabet, and rows of one sign. */
function withoutLists(text: string): string {
  const isInOrder = (letters: string): boolean => {
    const plain = letters.normalize('NFD').match(/[a-z]/gi) ?? [];
    return (
      letters.length > 2 &&
      plain.length >= letters.length - 2 &&
      plain.join('') === plain.toSorted().join('')
    );
  };
  return text
    .replace(/(?<![^\0-\x7f])[À-ÖØ-öø-ÿ]{3,}(?![^\0-\x7f])/g, (run) =>
      run.match(/[À-ß]+|[ß-ÿ]+/g)?.every(isInOrder) ? '' : run,
    )
    .replace(/([§·•—¯])\1+/g, '');
}

/** Each standard keeps its kana, punctuation and everyday characters in rows of their own. */
function doubleByte(name: string, detectedAs: string, sign: RegExp, usual: RegExp): LegacyEncoding {
  const plausibility = (_text: string, bytes: string): number => {
    const signs = bytes.match(sign) ?? [];
    return signs.filter((each) => usual.test(each)).length / signs.length;
  };
  return { name, detectedAs: [detectedAs], plausibility };
}

/**
 * Any bytes are letters in such an encoding. Real words keep to one script and one case, and about
 * half of their letters are the language's `commonest`. Under `fewest` letters prove nothing.
 */
function alphabet(names: string[], script: string, commonest: string, fewest = 12): LegacyEncoding {
  const wholeWord = new RegExp(String.raw`^(?:\p{sc=${script}}|\p{M})+$`, 'u');
  const common = new RegExp(`[${commonest}]`, 'giu');
  const plausibility = (text: string): number => {
    const words = (text.replace(/\\[nrt]|%[sd]/g, ' ').match(/[\p{L}\p{M}]+/gu) ?? []).filter(
      (word) => countIn(word, FOREIGN) > 0,
    );
    const real = words.filter((word) => wholeWord.test(word) && !MISSPELT.test(word));
    const telling = real.filter((word) => word.length > 2).join('');
    if (telling.length < fewest || countIn(telling, common) / telling.length < 0.45) return 0;
    const signs = countIn(text.replace(/[\p{L}\p{M}«»“”„–—…№\xa0]/gu, ''), FOREIGN);
    return real.join('').length / (words.join('').length + signs);
  };
  return { name: names[0] ?? '', detectedAs: names, plausibility };
}

const PAIR = /[\x80-\xff][^]?/g;

/** Where the evidence is even, the earlier wins: Korean's usual rows lie within the next two's. */
export const LEGACY_ENCODINGS: readonly LegacyEncoding[] = [
  latin(WESTERN, 'ISO-8859-1'),
  latin('windows-1250', 'ISO-8859-2'),
  latin('ISO-8859-2'),
  latin('windows-1254', 'ISO-8859-9'),
  latin('windows-1257'),
  doubleByte('cp932', 'Shift_JIS', /[\xa1-\xdf]|[\x80-\xff][^]?/g, /^[\x81-\x83\x87-\x98]/),
  doubleByte('cp949', 'EUC-KR', PAIR, /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/),
  alphabet(['windows-1251'], 'Cyrillic', 'оеаинтсрвлкі', 4),
  doubleByte('gb18030', 'GB18030', PAIR, /^[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/),
  doubleByte('euc-jp', 'EUC-JP', PAIR, /^[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/),
  doubleByte('cp950', 'Big5', PAIR, /^[\xa1\xa2\xa4-\xc6]/),
  alphabet(['KOI8-R'], 'Cyrillic', 'оеаинтсрвлк'),
  alphabet(['cp866'], 'Cyrillic', 'оеаинтсрвлк'),
  alphabet(['ISO-8859-5'], 'Cyrillic', 'оеаинтсрвлк'),
  alphabet(['windows-1253', 'ISO-8859-7'], 'Greek', 'αάοόιίεέτνσςηρ'),
  alphabet(['windows-1255', 'ISO-8859-8'], 'Hebrew', 'יוהלארתמבש'),
  alphabet(['windows-1256'], 'Arabic', 'اليمونرتبة'),
  alphabet(['windows-874'], 'Thai', 'านรอกเงมยลวดท'),
];
