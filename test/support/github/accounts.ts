import { generateKeyPairSync, randomBytes, verify } from 'node:crypto';
import { Refusal } from './http.js';

export type Level = 'read' | 'write';

/** By the API's names: `contents`, `pull_requests`, `statuses`, `checks`, `issues`. */
export type Permissions = Partial<Record<string, Level>>;

export interface Identity {
  login: string;
  type: 'User' | 'Bot';
  permissions: Permissions;
}

export function typeOf(login: string) {
  return login.endsWith('[bot]') ? 'Bot' : 'User';
}

export function may({ permissions }: Identity, scope: string, level: Level) {
  return scope === 'metadata' || permissions[scope] === 'write' || permissions[scope] === level;
}

export function notAccessible({ type }: Identity) {
  return `Resource not accessible by ${type === 'Bot' ? 'integration' : 'personal access token'}`;
}

let sharedKey: string | undefined;

export class FakeApp {
  readonly id = 4242;
  readonly installationId = 77;
  readonly login = 'conclave[bot]';
  /** Given to tokens issued from now on. */
  permissions: Permissions = { contents: 'read', pull_requests: 'write', checks: 'write' };

  /** Made on first use and shared, because making a key is slow. */
  get privateKey() {
    sharedKey ??= generateKeyPairSync('rsa', { modulusLength: 2048 })
      .privateKey.export({ type: 'pkcs1', format: 'pem' })
      .toString();
    return sharedKey;
  }

  verifyJsonWebToken(authorization = '') {
    const [, header, claims = '', signature = ''] =
      /^bearer ([\w-]+)\.([\w-]+)\.([\w-]+)$/i.exec(authorization) ?? [];
    const signed = Buffer.from(`${header}.${claims}`);
    if (!verify('sha256', signed, this.privateKey, Buffer.from(signature, 'base64url'))) {
      throw new Refusal(401, 'A JSON web token could not be decoded');
    }
    const { iss, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
    if (Number(iss) !== this.id) throw new Refusal(404, 'Integration not found');
    if (!(exp * 1000 > Date.now())) {
      throw new Refusal(
        401,
        "'Expiration time' claim ('exp') must be a numeric value representing the future time at which the assertion expires",
      );
    }
  }
}

export function newToken(type: Identity['type']) {
  return `${type === 'Bot' ? 'ghs' : 'ghp'}_${randomBytes(18).toString('hex')}`;
}
