import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';

const ROLES = ['all', 'receiver', 'worker'] as const;

/** What the operator decides about the App. */
export interface AppSettings {
  role: (typeof ROLES)[number];
  dataFolder: string;
  /** Null for the embedded database. */
  databaseUrl: string | null;
  /** In lower case; null when any account may use the App. */
  allowedAccounts: string[] | null;
  dailyTokens: number | null;
  cacheMegabytes: number;
  jobsAtOnce: number;
  attempts: number;
  graceSeconds: number;
}

export function readAppSettings(environment: Environment): AppSettings {
  if (readVariable(environment, 'WEBHOOK_SECRET') === undefined) {
    // Probot would fall back on a secret that everybody knows.
    throw new UsageError(
      'WEBHOOK_SECRET is not set.',
      "Set it to the secret in the App's settings.",
    );
  }
  const databaseUrl = readVariable(environment, 'DATABASE_URL') ?? null;
  const folder = readVariable(environment, 'CONCLAVE_DATA_DIR') ?? join(homedir(), '.conclave');
  const accounts = readVariable(environment, 'CONCLAVE_ALLOWED_ACCOUNTS')?.toLowerCase();
  return {
    role: readRole(environment, databaseUrl),
    dataFolder: resolve(folder),
    databaseUrl,
    allowedAccounts: accounts?.split(/[\s,@]+/).filter(Boolean) ?? null,
    dailyTokens: readCount(environment, 'CONCLAVE_DAILY_TOKENS', 1),
    cacheMegabytes: readCount(environment, 'CONCLAVE_CACHE_MEGABYTES', 0) ?? 5000,
    jobsAtOnce: readCount(environment, 'CONCLAVE_WORKERS', 1) ?? 4,
    attempts: readCount(environment, 'CONCLAVE_ATTEMPTS', 1) ?? 5,
    graceSeconds: readCount(environment, 'CONCLAVE_GRACE_SECONDS', 0) ?? 20,
  };
}

function readRole(environment: Environment, databaseUrl: string | null): AppSettings['role'] {
  const name = readVariable(environment, 'CONCLAVE_ROLE') ?? 'all';
  const role = ROLES.find((each) => each === name);
  if (role === undefined) {
    throw new UsageError(`CONCLAVE_ROLE is "${name}".`, `Use one of: ${ROLES.join(', ')}.`);
  }
  if (role !== 'all' && databaseUrl === null) {
    throw new UsageError(
      `A ${role} cannot share the embedded queue with another process.`,
      'Set DATABASE_URL, or leave CONCLAVE_ROLE unset.',
    );
  }
  return role;
}

function readCount(environment: Environment, name: string, least: number): number | null {
  const text = readVariable(environment, name);
  if (text === undefined) return null;
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(`${name} is "${text}".`, `Set it to a whole number, ${least} or more.`);
}
