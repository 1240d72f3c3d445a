import type { SecretInHistory } from './report.js';

export const SECRETS_HEADING = 'Secrets to revoke';

/** `asCode` marks the commit and the path in the reader's format. */
export function describeSecret(
  { name, commit, file, line }: SecretInHistory,
  asCode = (text: string): string => text,
): string {
  const place = `${asCode(commit.slice(0, 7))} still holds it, at ${asCode(`${file}:${line}`)}`;
  return `${name}: it was removed, but commit ${place}. Anyone who can fetch that commit can use it, so revoke it.`;
}
