import { chardet, iconv } from './encoding-libraries.cjs';
import { LEGACY_ENCODINGS, WESTERN, type LegacyEncoding } from './legacy-encodings.js';

const SAMPLE_BYTES = 8000;
/** chardet gives no opinion on a few words, but does on the same words repeated. */
const SHORTEST_SAMPLE = 200;
const LEAST_PLAUSIBILITY = 0.7;
const EVEN_PLAUSIBILITY = 0.1;
/** Below this many bytes that are not ASCII, a text that reads well as Western is Western. */
const FEW_BYTES = 24;
/** chardet's confidence in a language of the same script is noise unless it leads by this much. */
const WESTERN_LEAD = 8;
const SURE = 80;
const DECLARATION = /(?:coding[:=]|charset[ =])\s*["']?([\w-]+)/i;
const ASCII = Buffer.from(Array.from({ length: 95 }, (_, index) => index + 32));

/** The encoding of bytes that are not Unicode, or null if they read well in none. */
export function detectEncoding(bytes: Buffer, declared?: string): string | null {
  const sample = sampleOf(bytes);
  const ownWord = DECLARATION.exec(bytes.toString('latin1', 0, 300))?.[1];
  const named = [declared, ownWord].find((name) => name !== undefined && canRead(name, sample));
  return named ?? guess(sample);
}

/** The words that are not ASCII: the rest of a program says nothing about its encoding. */
function sampleOf(bytes: Buffer): Buffer {
  let sample = '';
  // No encoding uses a space, a quote or the like as the second byte of a character.
  for (const [word] of bytes.toString('latin1').matchAll(/[0-\xff]+/g)) {
    if (/[\x80-\xff]/.test(word)) sample += ` ${word}`;
    if (sample.length > SAMPLE_BYTES) break;
  }
  return Buffer.from(`${sample} `, 'latin1');
}

/** A name under which ASCII would read as something else could hide code, so it is not obeyed. */
function canRead(name: string, sample: Buffer): boolean {
  if (/^utf|^ucs/i.test(name) || !iconv().encodingExists(name)) return false;
  const keepsAscii = iconv().decode(ASCII, name) === ASCII.toString('latin1');
  return keepsAscii && !iconv().decode(sample, name).includes('\uFFFD');
}

function guess(sample: Buffer): string | null {
  const bytes = sample.toString('latin1');
  const readings = LEGACY_ENCODINGS.flatMap((encoding) => {
    const text = iconv().decode(sample, encoding.name);
    return text.includes('\uFFFD') ? [] : { encoding, score: encoding.plausibility(text, bytes) };
  });
  const best = Math.max(...readings.map(({ score }) => score));
  const likely = readings
    .filter(({ score }) => score >= Math.max(LEAST_PLAUSIBILITY, best - EVEN_PLAUSIBILITY))
    .map(({ encoding }) => encoding);
  const isShort = bytes.replace(/[^\x80-\xff]/g, '').length < FEW_BYTES;
  if (likely.length === 1 || (isShort && likely[0]?.name === WESTERN))
    return likely[0]?.name ?? null;

  const confidenceIn = confidences(sample);
  const rank = (each: LegacyEncoding): number =>
    confidenceIn(each) + (each.name === WESTERN ? WESTERN_LEAD : 0);
  const [chosen] = likely.sort((first, second) => rank(second) - rank(first));
  if (chosen !== undefined) return chosen.name;
  if (isShort) return WESTERN;
  return readings.find(({ encoding }) => confidenceIn(encoding) >= SURE)?.encoding.name ?? null;
}

function confidences(sample: Buffer): (encoding: LegacyEncoding) => number {
  const copies = Math.ceil(SHORTEST_SAMPLE / sample.length);
  const matches = chardet().analyse(Buffer.alloc(sample.length * copies, sample));
  return ({ detectedAs }) => matches.find(({ name }) => detectedAs.includes(name))?.confidence ?? 0;
}
