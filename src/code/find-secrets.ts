import { SECRET_PATTERNS } from './secret-patterns.js';
import { rulesMarkedIn } from './secretlint-marks.js';

export interface Secret {
  /** Offsets in the scanned text. */
  start: number;
  end: number;
  /** The service or sort of secret, such as `github`, `privatekey` or `Stripe key`. */
  kind: string;
  /** False for what is worth masking but too doubtful to report. */
  isCertain: boolean;
}

const URL_PASSWORDS = new Set(['basicauth', 'database-connection-string']);
/** This machine, a container next to it (a name with no dot), or what is reserved for examples. */
const HARMLESS_HOST =
  /^(?:[\w-]+|127(?:\.\d+){3}|0\.0\.0\.0|\[(?:::1?|2001:db8:.*)\]|(?:192\.0\.2|198\.51\.100|203\.0\.113)\.\d+|host\.docker\.internal)$|(?:^|\.)(?:example\.(?:com|org|net|edu)|example|test|invalid|localhost|localdomain)$/i;
const HOST = /^@(\[[\da-f:]+\]|[\w-]+(?:\.[\w-]+)*)/i;
const LONGEST_HOST = 260;
const PLACEHOLDER =
  /^(?:(?:my|your|test|fake|dummy|some)?[-_]?(?:pass(?:word|wd)?|pwd|secret|token|key)\d{0,4}|changeme|foo|bar|baz|test|hunter2|x+|\*+)$/i;

/** What a manual puts behind a token's prefix. Chance makes none of these. */
const FILLER = /x{10}|0{16}|your_?(?:\w{0,12}_)?(?:token|key)_?here/i;

/** The secrets in a text, in order and not overlapping. */
export async function findSecrets(text: string, path = ''): Promise<Secret[]> {
  const rules = rulesMarkedIn(text);
  const messages =
    rules.length === 0 ? [] : await (await import('./secretlint.js')).lint(text, path, rules);
  const linted = messages
    .filter((message) => message.messageId !== 'AWSAccountID')
    .map((message): Secret => {
      const { start, end } = secretPart(text, message.range, message.data);
      const kind = message.ruleId;
      const value = text.slice(start, end);
      const isHarmless = URL_PASSWORDS.has(kind)
        ? PLACEHOLDER.test(value) ||
          HARMLESS_HOST.test(HOST.exec(text.slice(end, end + LONGEST_HOST))?.[1] ?? '')
        : FILLER.test(value);
      return { start, end, kind, isCertain: !isHarmless };
    });
  return withoutOverlaps([...linted, ...matchPatterns(text)]);
}

function matchPatterns(text: string): Secret[] {
  return SECRET_PATTERNS.filter(({ mayMatch }) => mayMatch(text)).flatMap(
    ({ pattern, kind, isCertain }) =>
      Array.from(text.matchAll(pattern), (match) => {
        const [start, end] = match.indices?.[1] ?? [match.index, match.index + match[0].length];
        return { start, end, kind, isCertain: isCertain && !FILLER.test(text.slice(start, end)) };
      }),
  );
}

/** Secretlint's range covers a whole URL, and for an AWS key it starts at the variable's name. */
function secretPart(
  text: string,
  [start, end]: readonly [number, number],
  data: { KEY?: unknown } | undefined,
): { start: number; end: number } {
  const keyStart = typeof data?.KEY === 'string' ? text.indexOf(data.KEY, start) : -1;
  if (keyStart !== -1) return { start: keyStart, end: keyStart + String(data?.KEY).length };
  const password = /:\/\/[^:/\s]+:([^@\s]+)@/d.exec(text.slice(start, end))?.indices?.[1];
  return password ? { start: start + password[0], end: start + password[1] } : { start, end };
}

function withoutOverlaps(secrets: Secret[]): Secret[] {
  const kept: Secret[] = [];
  for (const secret of secrets.sort((first, second) => first.start - second.start)) {
    const last = kept.at(-1);
    if (last === undefined || secret.start >= last.end) {
      kept.push(secret);
      continue;
    }
    const surer = secret.isCertain && !last.isCertain ? secret : last;
    kept[kept.length - 1] = { ...surer, start: last.start, end: Math.max(last.end, secret.end) };
  }
  return kept;
}
