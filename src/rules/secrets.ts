import { PROVIDER_KEYS } from '../code/provider-keys.js';
import { addedLinesOf, type DiffLine } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import type { AddedSecret } from '../diff/mask-change.js';
import { groupBy } from '../support/collections.js';
import type { Rule, RuleHit } from './rule.js';

const NAMES: Readonly<Record<string, string>> = {
  aws: 'AWS key',
  basicauth: 'Password in a URL',
  'database-connection-string': 'Database password',
  github: 'GitHub token',
  gitlab: 'GitLab token',
  npm: 'npm token',
  openai: 'OpenAI key',
  privatekey: 'Private key',
  ...Object.fromEntries(PROVIDER_KEYS.map(({ name }) => [name, name])),
};

/** People make these up for tests and examples; a service's token has no such twin. */
const OFTEN_MADE_UP = new Set([
  'basicauth',
  'database-connection-string',
  'privatekey',
  'Webhook secret',
]);
/** Firebase writes these for an app to ship, with a key that only names the project. */
const SHIPPED_SETTINGS =
  /(?:^|\/)(?:google-services\.json|GoogleService-Info\.plist|firebase_options\.dart)$/i;

export const secrets: Rule = {
  name: 'secrets',
  description: 'A token, key or password of a known format on an added line.',
  alsoReads: 'everything',
  check(change) {
    const byFile = groupBy(change.secrets, (secret) => secret.file);
    return change.files.flatMap((file) => {
      const byLine = new Map(byFile.get(file.path)?.map((secret) => [secret.line, secret]));
      if (byLine.size === 0) return [];
      return addedLinesOf(file).flatMap((line) => {
        const secret = byLine.get(line.newLine);
        return secret === undefined || isMeantToShip(secret) ? [] : hit(secret, line);
      });
    });
  },
};

function isMeantToShip({ file, kind }: AddedSecret): boolean {
  return kind === 'Google API key' && SHIPPED_SETTINGS.test(file);
}

function hit({ file, kind, fingerprint }: AddedSecret, line: DiffLine): RuleHit {
  const name = NAMES[kind] ?? `${kind.charAt(0).toUpperCase()}${kind.slice(1)} token`;
  // Rust keeps its tests in the source file.
  const mayHoldExamples = ['test', 'docs'].includes(roleOf(file)) || /\.rs$/i.test(file);
  const mayBeMadeUp = OFTEN_MADE_UP.has(kind) && mayHoldExamples;
  return {
    file,
    lines: [line],
    fingerprint,
    severity: mayBeMadeUp ? 'P2' : 'P0',
    title: `${name} in the change`,
    why:
      'Anyone who can read the repository can use it, and deleting the line leaves it in the ' +
      `history. ${mayBeMadeUp ? 'Unless it was made up for this file, revoke' : 'Revoke'} it, ` +
      'then read the new one from the environment or a secret store.',
  };
}
