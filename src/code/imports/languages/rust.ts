import { posix } from 'node:path';
import { groupBy, unique } from '../../../support/collections.js';
import { foldersAbove } from '../../../support/paths.js';
import { importOf, type Import, type Language, type Resolve, type Source } from '../language.js';
import { firstFound, type Project } from '../project.js';

const USE = /^([ \t]*)(?:pub(?:\([^()]*\))?\s+)?use\s+([\w\s:{},*]+);/gm;
const MODULE = /^(?:pub(?:\([^()]*\))?\s+)?mod\s+(\w+)\s*;/gm;
const OWNS_ITS_FOLDER =
  /(?:^|\/)(?:(?:mod|lib|main|build)|(?:tests|examples|benches|bin)\/[^/]+)\.rs$/;

/** `mod store;` has the specifier `./store`. */
export const rust: Language = {
  name: 'rust',
  extensions: ['rs'],
  configuration: /^Cargo\.toml$/,
  readImports: (source) => [
    ...[...source.code.matchAll(MODULE)].flatMap((match) => readModule(source, match)),
    ...[...source.code.matchAll(USE)].flatMap((match) => readUse(source, match)),
  ],
  resolver: rustResolver,
};

function readModule(source: Source, { 1: name = '', index }: RegExpExecArray): Import[] {
  const attributes = /[^;}]*$/.exec(source.code.slice(Math.max(0, index - 300), index))?.[0] ?? '';
  if (/\bpath\s*=/.test(attributes)) return [];
  const need = attributes.includes('cfg') ? 'deferred' : 'static';
  return [importOf(`./${name}`, source.lineAt(index), { need })];
}

function readUse(source: Source, { 1: indent, 2: tree = '', index }: RegExpExecArray): Import[] {
  // Within an inline module, such as the tests, `super` is the file itself.
  if (indent !== '' && tree.startsWith('super')) return [];
  const byModule = groupBy(flatten(tree), (path) => path.slice(0, -1).join('::') || path.join(''));
  return Array.from(byModule, ([specifier, paths]) => {
    const names = paths.flatMap((path) => path.slice(1).slice(-1));
    return importOf(specifier, source.lineAt(index), {
      names: names.filter((name) => name !== '*' && name !== 'self'),
    });
  });
}

/** `a::b` and `a::c::d` from `a::{b, c::d as e}`. */
function flatten(tree: string): string[][] {
  const paths: string[][] = [];
  const prefixes: string[][] = [];
  let segments: string[] = [];
  for (const token of `${tree},`.replace(/\bas\s+\w+/g, '').match(/\w+|[{},*]/g) ?? []) {
    if (!'{},'.includes(token)) {
      segments.push(token);
      continue;
    }
    if (token === '{') prefixes.push(segments);
    else if (segments.length > 0) paths.push([...prefixes.flat(), ...segments]);
    if (token === '}') prefixes.pop();
    segments = [];
  }
  return paths;
}

function rustResolver(project: Project): Resolve {
  const crates = new Map(
    project.configurations('Cargo.toml').map(({ folder, text }) => {
      const name = /^\[package\][^]*?^name\s*=\s*"([^"]+)"/m.exec(text)?.[1];
      return [name?.replaceAll('-', '_'), posix.join(folder, 'src')];
    }),
  );
  const fileOf = (module: string): string[] =>
    project.first([
      `${module}.rs`,
      ...['mod', 'lib', 'main'].map((name) => posix.join(module, `${name}.rs`)),
    ]);
  return (from, { specifier, names }) => {
    const own = OWNS_ITS_FOLDER.test(from) ? posix.dirname(from) : from.replace(/\.rs$/, '');
    if (specifier.startsWith('./')) {
      return firstFound([own, posix.dirname(from)], (at) => fileOf(posix.join(at, specifier)));
    }
    const [first = '', ...rest] = specifier.replace(/\bsuper\b/g, '..').split('::');
    const local = posix.join(own, first === 'self' ? '.' : first);
    const start = first === 'crate' ? crateRoot(project, from) : (crates.get(first) ?? local);
    if (fileOf(start).length === 0) return [];
    // The path may go on into an inline module, an enum or a re-export: the deepest file is taken.
    const deepest = (name: string): string[] => {
      const path = posix.join(start, ...rest, name);
      return firstFound([path, ...foldersAbove(path)], fileOf);
    };
    return unique((names.length > 0 ? names : ['.']).flatMap(deepest));
  };
}

function crateRoot(project: Project, from: string): string {
  const isRoot = (folder: string): boolean =>
    ['lib.rs', 'main.rs'].some((name) => project.has(posix.join(folder, name)));
  return foldersAbove(from).find(isRoot) ?? posix.dirname(from);
}
