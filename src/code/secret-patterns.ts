import { PROVIDER_KEYS, type ProviderKey } from './provider-keys.js';

interface SecretPattern {
  kind: string;
  /** False for what is worth masking but too doubtful to report. */
  isCertain: boolean;
  /** The secret is its first group. */
  pattern: RegExp;
  /** Holds for every text that the pattern matches. It spares most texts a slow pattern. */
  mayMatch: (text: string) => boolean;
}

const BASE64 = '[A-Za-z0-9+/]';
/** Between two lines of a key, in a PEM file or in the strings of a program. */
const LINE_BREAK = String.raw`(?:\\r)?(?:\\n|["',+ \r]{0,6}\n)(?:[\s"',]|\+\s){0,40}`;
const KEY_LABEL = '(?:(?:RSA|DSA|EC|OPENSSH) )?PRIVATE KEY-----';
/** Digests, long names and rulers are as wide, but lack a digit or one of the letter cases. */
const FULL_LINE = `(?![0-9a-fA-F]{64})${['[a-z]', '[A-Z]', '[0-9]']
  .map((sort) => `(?=${BASE64}{0,63}${sort})`)
  .join('')}${BASE64}{64}(?:${BASE64}{6}){0,2}`;
const LINE_START = String.raw`(?:(?<![\w+/=.\\-])|(?<=\\n))`;
const LINE_END = String.raw`(?=$|\\[rn]|["'])`;
/** Not within a longer word, though it may follow an escape such as `\n` or `%3D`. */
const KEY_START = String.raw`(?<![A-Za-z0-9+](?<!\\[nrt]|%[0-9A-F]{2}))`;
const STRIDE = 32;
const FULL_STRIDE = new RegExp(`${BASE64}{${STRIDE}}`, 'y');

/** A line of 64 characters covers a whole stride wherever it starts, so few places need a look. */
function hasLongRun(text: string): boolean {
  for (let start = 0; start < text.length; start += STRIDE) {
    FULL_STRIDE.lastIndex = start;
    if (FULL_STRIDE.test(text)) return true;
  }
  return false;
}

function pattern(
  kind: string,
  isCertain: boolean,
  source: string,
  mayMatch: (text: string) => boolean = () => true,
): SecretPattern {
  return { kind, isCertain, pattern: new RegExp(source, 'dgm'), mayMatch };
}

function providerPattern({ name, shape, mark, isDoubtful }: ProviderKey): SecretPattern {
  const anywhere = new RegExp(shape);
  const mayMatch = (text: string): boolean => (mark ? text.includes(mark) : anywhere.test(text));
  return pattern(name, !isDoubtful, String.raw`${KEY_START}(${shape})(?![\w-])`, mayMatch);
}

/** What secretlint misses. */
export const SECRET_PATTERNS: readonly SecretPattern[] = [
  ...PROVIDER_KEYS.map(providerPattern),
  // An installation token has no fixed length.
  pattern('github', true, String.raw`\b(ghs_\d+_[\w-]{10,}\.[\w-]{10,}\.[\w-]{10,})`),
  // One AWS key in thirty ends in a sign, where secretlint wants the end of a word.
  pattern(
    'aws',
    true,
    String.raw`(?:SECRET_?ACCESS_?KEY|[sS]ecret_?[aA]ccess_?[kK]ey)["']?\s*(?::|=>?)\s*["']?(${BASE64}{39}[+/])(?!${BASE64})`,
  ),
  // Elliptic keys are too short for it, and a key in joined strings is not PEM.
  pattern(
    'privatekey',
    true,
    `-----BEGIN ${KEY_LABEL}${LINE_BREAK}((?:M[C-I]|b3Bl)${BASE64}{60,})`,
  ),
  // A hunk may show a part of a key: its full lines, or only its short last one.
  pattern('privatekey', false, `${LINE_START}(${FULL_LINE})${LINE_END}`, hasLongRun),
  pattern(
    'privatekey',
    false,
    `${LINE_START}(${BASE64}{2,76}={0,2})${LINE_BREAK}-----END ${KEY_LABEL}`,
    (text) => text.includes('-----END '),
  ),
  pattern(
    'privatekey',
    false,
    `(?<=${BASE64}{64}\\r?\\n[ \\t]{0,40})(${BASE64}{2,75}={1,2})$`,
    hasLongRun,
  ),
  // It knows few schemes, and no password with a sign. A digit tells one from a placeholder.
  pattern(
    'basicauth',
    false,
    String.raw`://[\w.%-]{0,100}:(?=[^@\s]{0,200}\d)([\w.%!~+=^&-]{8,200})@`,
  ),
];
