import { parse as parseToml } from 'smol-toml';
import { entriesOf, fieldOf, stringsOf } from '../data-fields.js';
import { dependenciesIn, type Dependency, type Ecosystem } from './ecosystem.js';

export const python: Ecosystem = {
  manifest: 'pyproject.toml',
  lockfiles: { 'uv.lock': 'uv lock', 'poetry.lock': 'poetry lock', 'pdm.lock': 'pdm lock' },
  dependencies(text) {
    const manifest = parseToml(text);
    const poetry = fieldOf(manifest, 'tool', 'poetry');
    const groups = entriesOf(fieldOf(poetry, 'group')).map(([, group]) => group);
    const requirements = stringsOf([
      fieldOf(manifest, 'project', 'dependencies'),
      fieldOf(manifest, 'project', 'optional-dependencies'),
      fieldOf(manifest, 'dependency-groups'),
      fieldOf(manifest, 'tool', 'uv', 'dev-dependencies'),
    ]);
    return [
      ...requirements.map(readRequirement),
      ...dependenciesIn([poetry, ...groups].map((group) => fieldOf(group, 'dependencies'))),
    ];
  },
  // Only uv writes the requirements out; the others hold a digest of them.
  isLocked({ name, wanted }, lockfile) {
    const versions = wanted.replace(/^\[.*?\]|;.*/g, '');
    const isSame = (line: string): boolean =>
      (/specifier = "(.*?)"/.exec(line)?.[1] ?? '') === versions;
    const lines = lockfile.text.split('\n').filter((line) => line.includes(`{ name = "${name}"`));
    return lockfile.name === 'uv.lock' && lines.some(isSame);
  },
  isMember: (folder, { text }) =>
    ['editable', 'virtual'].some((kind) => text.includes(`source = { ${kind} = "${folder}" }`)),
  mindsRemoval: () => true,
};

export const pipenv: Ecosystem = {
  manifest: 'pipfile',
  lockfiles: { 'pipfile.lock': 'pipenv lock' },
  dependencies: (text) =>
    dependenciesIn(['packages', 'dev-packages'].map((key) => fieldOf(parseToml(text), key))),
  isLocked: () => false,
  mindsRemoval: () => true,
};

function readRequirement(requirement: string): Dependency {
  const [, name = '', wanted = ''] = /^([\w.-]*)(.*)$/s.exec(requirement.replace(/\s/g, '')) ?? [];
  return { name: name.toLowerCase().replace(/[_.]/g, '-'), wanted };
}
