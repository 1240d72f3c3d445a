import { parse as parseToml } from 'smol-toml';
import { entriesOf, fieldOf, stringsOf } from '../data-fields.js';
import type { Dependency, Ecosystem } from './ecosystem.js';

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];
/** Marks an entry of `[workspace.dependencies]`, which is locked only if a member uses it. */
const SHARED = 'shared ';

/** Cargo.lock holds versions and no requirements, so most edits to a requirement leave it alone. */
export const cargo: Ecosystem = {
  manifest: 'cargo.toml',
  lockfiles: { 'cargo.lock': 'cargo check' },
  dependencies(text) {
    const manifest = parseToml(text);
    const targets = entriesOf(fieldOf(manifest, 'target')).map(([, target]) => target);
    const own = [manifest, ...targets].flatMap((owner) => TABLES.map((key) => fieldOf(owner, key)));
    return [
      ...own.flatMap((table) => readTable(table, '')),
      ...readTable(fieldOf(manifest, 'workspace', 'dependencies'), SHARED),
    ];
  },
  isLocked({ name, wanted }, { text }, manifest) {
    const versions = entriesFor(name, text).map((entry) => /version = "(.*)"/.exec(entry)?.[1]);
    const fits = versions.some((version) => satisfies(version ?? '', wanted.replace(SHARED, '')));
    if (wanted.startsWith(SHARED)) return fits || versions.length === 0;
    const own = entriesFor(packageOf(manifest), text).join('');
    return fits && (own.includes(` "${name}",`) || own.includes(` "${name} `));
  },
  isMember: (_folder, { text }, manifest) =>
    entriesFor(packageOf(manifest), text).some((entry) => !entry.includes('source = ')),
  mindsRemoval: ({ wanted }) => !wanted.startsWith(SHARED),
};

function readTable(table: unknown, mark: string): Dependency[] {
  return entriesOf(table).map(([key, value]) => ({
    name: stringsOf(fieldOf(value, 'package'))[0] ?? key,
    wanted:
      mark + (typeof value === 'string' ? value : stringsOf(fieldOf(value, 'version')).join()),
  }));
}

function packageOf(manifest: string): string {
  return stringsOf(fieldOf(parseToml(manifest), 'package', 'name')).join();
}

function entriesFor(name: string, lockfile: string): string[] {
  return lockfile.split('[[package]]').filter((entry) => entry.includes(`\nname = "${name}"`));
}

/** Knows the plain, caret and exact forms. Any other is taken as met. */
function satisfies(version: string, requirement: string): boolean {
  const [, operator, numbers] = /^([=^]?)\s*(\d+(?:\.\d+){0,2})$/.exec(requirement) ?? [];
  if (numbers === undefined) return true;
  const [wanted, locked] = [numbers.split('.').map(Number), version.split(/[.+-]/).map(Number)];
  const differs = wanted.findIndex((part, index) => part !== locked[index]);
  if (differs === -1) return true;
  const isCompatible = operator !== '=' && wanted.slice(0, differs).some((part) => part > 0);
  return isCompatible && (locked[differs] ?? 0) > (wanted[differs] ?? 0);
}
