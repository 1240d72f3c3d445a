import { posix } from 'node:path';
import { foldersAbove } from '../../../support/paths.js';
import { entriesOf, fieldOf, stringsOf } from '../../data-fields.js';
import { readLooseJson } from '../../data-syntax.js';
import type { Resolve } from '../language.js';
import { firstFound, type Project } from '../project.js';

const EXTENSIONS = 'ts tsx js jsx mts cts mjs cjs d.ts json vue svelte coffee node'.split(' ');
const PLATFORMS = ['web', 'native', 'ios', 'android'];
const ENDINGS = [
  ...EXTENSIONS.map((extension) => `.${extension}`),
  ...PLATFORMS.flatMap((platform) => EXTENSIONS.slice(0, 4).map((each) => `.${platform}.${each}`)),
];
const MOST_EXTENDS = 8;

/** Patterns with at most one `*`, and the repository paths that they stand for. */
type Aliases = [pattern: string, targets: string[]][];

interface CompilerPaths {
  baseUrl?: string;
  paths?: { folder: string; value: unknown };
}

export function javascriptResolver(project: Project): Resolve {
  const packages = project.configurations('package.json').flatMap(packageAliases);
  const byFolder = new Map<string, Aliases>();
  return (from, imported) => {
    const specifier = imported.specifier.replace(/\?.*/, '');
    const folder = posix.dirname(from);
    if (/^\.\.?(?:\/|$)/.test(specifier)) return findModule(project, posix.join(folder, specifier));
    const aliases = byFolder.get(folder) ?? [...localAliases(project, from), ...packages];
    byFolder.set(folder, aliases);
    return firstFound(expand(aliases, specifier), (path) => findModule(project, path));
  };
}

function findModule(project: Project, path: string): string[] {
  if (project.has(path)) return [path];
  const [, stem, kind = ''] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
  const compiled = [`.${kind}ts`, '.tsx', '.jsx', `.d.${kind}ts`];
  return firstFound(
    [
      () => (stem === undefined ? [] : compiled.map((ending) => stem + ending)),
      () => ENDINGS.map((ending) => path + ending),
      () => [...ENDINGS.map((ending) => `index${ending}`), 'package.json'].map(inside(path)),
    ],
    (candidates) => project.first(candidates()),
  );
}

function inside(folder: string): (path: string) => string {
  return (path) => posix.join(folder, path);
}

function expand(aliases: Aliases, specifier: string): string[] {
  return aliases.flatMap(([pattern, targets]) => {
    const star = pattern.indexOf('*');
    if (star === -1) return pattern === specifier ? targets : [];
    const [start, end] = [pattern.slice(0, star), pattern.slice(star + 1)];
    if (!specifier.startsWith(start) || !specifier.endsWith(end)) return [];
    const middle = specifier.slice(start.length, specifier.length - end.length);
    return targets.map((target) => target.replace('*', () => middle));
  });
}

/** A workspace package mostly names its build, so its source is looked for as well. */
function packageAliases({ folder, text }: { folder: string; text: string }): Aliases {
  const manifest = readLooseJson(text);
  const name = fieldOf(manifest, 'name');
  if (typeof name !== 'string') return [];
  const sources = (value: unknown): string[] =>
    stringsOf(value)
      .sort((first, second) => Number(first.endsWith('.d.ts')) - Number(second.endsWith('.d.ts')))
      .flatMap((path) => [path, path.replace(/^(?:\.\/)?(?:dist|build|lib|out)\//, 'src/')])
      .map(inside(folder));
  const exported = fieldOf(manifest, 'exports');
  const subpaths = entriesOf(exported).filter(([key]) => key.startsWith('.'));
  if (subpaths.length > 0) {
    return subpaths.map(([key, value]) => [name + key.slice(1), sources(value)]);
  }
  const entries = [exported, fieldOf(manifest, 'module'), fieldOf(manifest, 'main')];
  return [
    [name, [...entries.flatMap(sources), ...['index', 'src/index'].map(inside(folder))]],
    [`${name}/*`, sources(['*', 'src/*'])],
  ];
}

/** From the nearest `tsconfig.json`, and the `imports` of the nearest `package.json`. */
function localAliases(project: Project, from: string): Aliases {
  const nearest = (...names: string[]): string =>
    project.first(foldersAbove(from).flatMap((folder) => names.map(inside(folder))))[0] ?? '';
  const config = nearest('tsconfig.app.json', 'tsconfig.json', 'jsconfig.json');
  const { baseUrl, paths } = readCompilerPaths(project, config, 0);
  const manifest = nearest('package.json');
  const imports = fieldOf(readLooseJson(project.configuration.get(manifest) ?? ''), 'imports');
  return [
    ...aliasesOf(paths?.value, baseUrl ?? paths?.folder ?? '.'),
    ...aliasesOf(imports, posix.dirname(manifest)),
    ...(baseUrl === undefined ? [] : aliasesOf({ '*': '*' }, baseUrl)),
  ];
}

/** The longest prefix wins, as in TypeScript. */
function aliasesOf(value: unknown, folder: string): Aliases {
  return entriesOf(value)
    .sort(([first], [second]) => `${second}*`.indexOf('*') - `${first}*`.indexOf('*'))
    .map(([pattern, targets]) => [pattern, stringsOf(targets).map(inside(folder))]);
}

function readCompilerPaths(project: Project, path: string, depth: number): CompilerPaths {
  const text = project.configuration.get(path) ?? project.configuration.get(`${path}.json`);
  if (text === undefined || depth > MOST_EXTENDS) return {};
  const [config, folder] = [readLooseJson(text), posix.dirname(path)];
  const [baseUrl] = stringsOf(fieldOf(config, 'compilerOptions', 'baseUrl'));
  const value = fieldOf(config, 'compilerOptions', 'paths');
  const inherited = stringsOf(fieldOf(config, 'extends'))
    .slice(0, 3)
    .map((parent) => readCompilerPaths(project, posix.join(folder, parent), depth + 1));
  return {
    ...inherited.reduce((all, parent) => ({ ...all, ...parent }), {}),
    ...(baseUrl === undefined ? {} : { baseUrl: posix.join(folder, baseUrl) }),
    ...(value === undefined ? {} : { paths: { folder, value } }),
  };
}
