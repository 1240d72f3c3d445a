import { posix } from 'node:path';
import { unique } from '../../../support/collections.js';
import { foldersAbove } from '../../../support/paths.js';
import { importOf, type Import, type Language, type Resolve, type Source } from '../language.js';
import { firstFound, type Project } from '../project.js';
import { firstWordsOf, membersOf } from '../source.js';
import { moduleNames } from './python-names.js';

const STATEMENT =
  /^([ \t]*)(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(\([^()]*\)|(?:[^\n\\;]|\\\n)*)/gm;
const MAKES_UP_NAMES =
  /^def __getattr__|\bimport[ \t]*\*|\b(?:globals|locals|vars)\(\)|\bsys\.modules\b|\bexec\(|__getattr__ *[,=]/m;
const ENDINGS = ['/__init__.py', '.py', '.pyi', '.pyx', '/__init__.pyi'];
const LOOK_BEHIND = 2000;

export const python: Language = {
  name: 'python',
  extensions: ['py', 'pyi'],
  readImports: (source) =>
    [...source.code.matchAll(STATEMENT)].flatMap((match) => readStatement(source, match)),
  readExports: ({ code }) =>
    MAKES_UP_NAMES.test(code) ? null : { names: moduleNames(code), forwards: [] },
  resolver: pythonResolver,
};

function readStatement(source: Source, match: RegExpExecArray): Import[] {
  const [, indent = '', module, list = ''] = match;
  const line = source.lineAt(match.index);
  const need = indent === '' ? 'static' : needWithin(source.code, match.index, indent);
  if (module !== undefined) return [importOf(module, line, { names: firstWordsOf(list), need })];
  return Array.from(list.matchAll(/([\w.]+)(?:\s+as\s+(\w+))?/g), ([, name = '', alias]) =>
    importOf(name, line, { members: membersOf(source.code, alias ?? name), need }),
  );
}

function needWithin(code: string, offset: number, indent: string): Import['need'] {
  const lines = code.slice(Math.max(0, offset - LOOK_BEHIND), offset).split('\n');
  const opener = lines.findLast((line) => /:\s*$/.test(line) && !line.startsWith(indent)) ?? '';
  if (/^\s*(?:try|except)\b|suppress\(|raises\(/i.test(opener)) return 'optional';
  return opener.includes('TYPE_CHECKING') ? 'type' : 'deferred';
}

function pythonResolver(project: Project): Resolve {
  const projects = ['pyproject.toml', 'setup.py']
    .flatMap((name) => project.named(name))
    .map((path) => posix.dirname(path));
  const rootsByFolder = new Map<string, string[]>();
  return (from, imported) => {
    const [, dots = '', module = ''] = /^(\.*)(.*)$/.exec(imported.specifier) ?? [];
    const folder = posix.dirname(from);
    const roots = rootsByFolder.get(folder) ?? rootsOf(project, from, projects);
    rootsByFolder.set(folder, roots);
    const starts = dots === '' ? roots : [posix.join(folder, '../'.repeat(dots.length - 1), '.')];
    return firstFound(starts, (root) =>
      findModules(project, posix.join(root, ...module.split('.')), imported.names),
    );
  };
}

/** The search path is not written down: any folder above that is no package may be on it. */
function rootsOf(project: Project, from: string, projects: readonly string[]): string[] {
  const above = foldersAbove(from).filter(
    (folder) => folder === '.' || !project.has(`${folder}/__init__.py`),
  );
  return unique([...above, ...projects].flatMap((folder) => [folder, posix.join(folder, 'src')]));
}

/** Each imported name is a module of the package, or else something in the package's own file. */
function findModules(project: Project, path: string, names: readonly string[]): string[] {
  const find = (stem: string): string[] =>
    project.first(ENDINGS.map((ending) => (stem + ending).replace(/^\.\//, '')));
  const withoutInit = (folder: string): string[] =>
    project.inFolder(folder).filter((file) => file.endsWith('.py'));
  const own = find(path);
  if (names.length === 0) return own.length > 0 ? own : withoutInit(path);
  const isPackage = own.every((file) => file.includes('__init__.'));
  const perName = names.flatMap((name) => {
    const child = posix.join(path, name);
    const modules = isPackage ? firstFound([find, withoutInit], (look) => look(child)) : [];
    return modules.length > 0 ? modules : own;
  });
  return unique(perName);
}
