import { createHash } from 'node:crypto';

/** Everything here is assembled at run time, so that no rule finds a secret in the tests. */
function noise(seed: string, bytes: number): string {
  return createHash('shake256', { outputLength: bytes }).update(seed).digest('base64');
}

export function letters(seed: string, length: number): string {
  return noise(seed, length * 2)
    .replace(/\W/g, '')
    .slice(0, length);
}

export function githubToken(seed: string): string {
  return ['ghp', letters(seed, 36)].join('_');
}

export function urlWith(scheme: string, password: string, host = 'db.shop.io'): string {
  return [`${scheme}://deploy`, `${password}@${host}/orders`].join(':');
}

/** The lines of a PEM file. `start` is how the keys of one algorithm begin. */
export function privateKey(seed: string, { start = 'MIIE', bytes = 604 } = {}): string[] {
  const body = (start + noise(seed, bytes)).match(/.{1,64}/g) ?? [];
  const edge = (word: string): string => `-----${word} ${['PRIVATE', 'KEY'].join(' ')}-----`;
  return [edge('BEGIN'), ...body, edge('END')];
}

export function bodyOf(key: string[]): string[] {
  return key.slice(1, -1);
}
