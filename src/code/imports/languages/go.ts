import { posix } from 'node:path';
import { importOf, type Import, type Language, type Resolve, type Source } from '../import.js';
import { firstFound, type Project } from '../project.js';
import { membersOf, wordsOf } from '../source.js';

const DECLARATION = /^import\b\s*(?:\([^()]*\)|.*)/gm;
const PACKAGE = /(?:\b(?!import\b)(\w+)[ \t]+)?(["`] *["`])/g;

export const go: Language = {
  name: 'go',
  extensions: ['go'],
  configuration: /^go\.mod$/,
  readImports: (source) =>
    [...source.code.matchAll(DECLARATION)].flatMap((match) => readDeclaration(source, match)),
  readExports: ({ code }) => ({ names: wordsOf(code), forwards: [] }),
  resolver: goResolver,
};

function readDeclaration(source: Source, declaration: RegExpExecArray): Import[] {
  return Array.from(declaration[0].matchAll(PACKAGE), (match) => {
    const [whole, alias, literal = ''] = match;
    const end = declaration.index + match.index + whole.length;
    const specifier = source.text.slice(end - literal.length + 1, end - 1);
    const name = alias ?? posix.basename(specifier.replace(/\/v\d+$/, ''));
    return importOf(specifier, source.lineAt(end - 1), { members: membersOf(source.code, name) });
  });
}

/** An import names a package, which is all the files of one folder. */
function goResolver(project: Project): Resolve {
  const modules = project
    .configurations('go.mod')
    .map(({ folder, text }) => ({ folder, name: /^module\s+"?([^\s"]+)/m.exec(text)?.[1] ?? '' }))
    .sort((first, second) => second.name.length - first.name.length);
  return (_from, { specifier }) =>
    firstFound(modules, ({ folder, name }) => {
      if (!`${specifier}/`.startsWith(`${name}/`)) return [];
      const files = project.inFolder(posix.join(folder, specifier.slice(name.length), '.'));
      return files.filter((path) => path.endsWith('.go') && !path.endsWith('_test.go'));
    });
}
