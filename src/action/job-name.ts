import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { isSettingsPath } from '../config/load-settings.js';
import { UsageError } from '../support/errors.js';

const LONGEST_NAME = 80;
const GIVEN_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._/-]*$/u;

/** GitHub ignores letter case in the name of a status, so two such jobs are one. */
export function checkJobName(name: string): string {
  if (GIVEN_NAME.test(name) && name.length <= LONGEST_NAME) return name.toLowerCase();
  throw new UsageError(
    'The "name" input cannot name a status.',
    `Use up to ${LONGEST_NAME} letters, digits, spaces, dots, slashes and dashes, as in "security".`,
  );
}

/** `.github/security.yml` gives `security`, the usual file nothing, and any other its whole path. */
export function nameOfSettings(file: string): string {
  const path = posix.normalize(file).replace(/^\//, '');
  return isSettingsPath(path) ? '' : fitName(/^\.github\/([^.]+)\.yml$/.exec(path)?.[1] ?? path);
}

export function fitName(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.slice(0, LONGEST_NAME - digest.length - 1)}-${digest}`;
}
