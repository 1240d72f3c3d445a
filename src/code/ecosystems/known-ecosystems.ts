import { fieldOf } from '../data-fields.js';
import { cargo } from './cargo.js';
import { dependenciesIn, type Dependency, type Ecosystem } from './ecosystem.js';
import { pipenv, python } from './python.js';

function jsonDependencies(text: string, keys: readonly string[]): Dependency[] {
  const manifest: unknown = JSON.parse(text);
  return dependenciesIn(keys.map((key) => fieldOf(manifest, key)));
}

const npm: Ecosystem = {
  manifest: 'package.json',
  lockfiles: {
    'package-lock.json': 'npm install',
    'npm-shrinkwrap.json': 'npm install',
    'pnpm-lock.yaml': 'pnpm install',
    'yarn.lock': 'yarn install',
    'bun.lock': 'bun install',
    'bun.lockb': 'bun install',
  },
  dependencies: (text) =>
    jsonDependencies(text, ['dependencies', 'devDependencies', 'optionalDependencies']),
  isLocked({ name, wanted }, { text }) {
    const plain = text.replace(/["']/g, '').replace(/\s*\n\s*/g, '\n');
    const forms = [`${name}: ${wanted}`, `${name}@${wanted}`, `${name}@npm:${wanted}`];
    return [...forms, `${name}:\nspecifier: ${wanted}`].some((form) =>
      ['\n', ' '].some((start) =>
        [',', ':', '\n'].some((end) => plain.includes(start + form + end)),
      ),
    );
  },
  // Yarn 1 does not list the members.
  isMember: (folder, { text }) =>
    [`"${folder}": {`, `\n  ${folder}:`, `@workspace:${folder}"`].some((form) =>
      text.includes(form),
    ),
  mindsRemoval: () => true,
};

const composer: Ecosystem = {
  manifest: 'composer.json',
  lockfiles: { 'composer.lock': 'composer update' },
  dependencies: (text) => jsonDependencies(text, ['require', 'require-dev']),
  // The lockfile holds a digest of the requirements.
  isLocked: () => false,
  mindsRemoval: () => true,
};

const go: Ecosystem = {
  manifest: 'go.mod',
  lockfiles: { 'go.sum': 'go mod tidy' },
  dependencies: (text) =>
    Array.from(text.matchAll(/^(?:require)?[ \t]+(\S+) (v\S+)[ \t\r]*$/gm))
      .map(([, name = '', wanted = '']) => ({ name, wanted }))
      .filter(({ name }) => !text.includes(`${name} =>`))
      .filter(({ name, wanted }) => !text.includes(`${name} ${wanted} =>`)),
  isLocked: ({ name, wanted }, { text }) => text.includes(`${name} ${wanted}`),
  mindsRemoval: () => false,
};

const bundler: Ecosystem = {
  manifest: 'gemfile',
  lockfiles: { 'gemfile.lock': 'bundle install' },
  dependencies: (text) =>
    Array.from(
      text.matchAll(/^[ \t]*gem[ (]+["']([^"']+)["']((?:, *["'][^"']+["'])*)/gm),
      ([, name = '', versions = '']) => ({ name, wanted: versions.replace(/["' ]|^,/g, '') }),
    ),
  isLocked({ name, wanted }, { text }) {
    const listed = text.slice(text.indexOf('\nDEPENDENCIES')).replace(/\(= |[ !()\r]/g, '');
    return listed.includes(`\n${name}${wanted}\n`);
  },
  mindsRemoval: () => true,
};

export const ECOSYSTEMS: readonly Ecosystem[] = [npm, composer, go, bundler, python, pipenv, cargo];
