import { posix } from 'node:path';
import { importOf, type Import, type Language, type Resolve, type Source } from '../language.js';
import { firstFound, type Project } from '../project.js';
import { membersOf, wordsOf } from '../source.js';

const DECLARATION = /^import\b\s*(?:\([^()]*\)|.*)/gm;
const PACKAGE = /(?:\b(?!import\b)(\w+)[ \t]+)?(["`] *["`])/g;

const DECLARED =
  /(?:^|;)[ \t]*(?:(?:func|type|var|const)\b[ \t]*)?\(?((?:\p{ID_Continue}+[ \t]*,[ \t]*)*\p{ID_Continue}+)/gmu;

export const go: Language = {
  name: 'go',
  extensions: ['go'],
  configuration: /^go\.mod$/,
  readImports: (source) =>
    [...source.code.matchAll(DECLARATION)].flatMap((match) => readDeclaration(source, match)),
  readExports: ({ code }) => ({ names: packageNames(code), forwards: [] }),
  resolver: goResolver,
};

function readDeclaration(source: Source, declaration: RegExpExecArray): Import[] {
  return Array.from(declaration[0].matchAll(PACKAGE), (match) => {
    const [whole, alias, literal = ''] = match;
    const end = declaration.index + match.index + whole.length;
    const specifier = source.text.slice(end - literal.length + 1, end - 1);
    const name = alias ?? posix.basename(specifier.replace(/\/v\d+$/, ''));
    const members = membersOf(source.code, name);
    const isNeverHidden = members.length > 0 && !mayBeHidden(name, source.code);
    return importOf(specifier, source.lineAt(end - 1), {
      members,
      ...(isNeverHidden && { isNeverHidden }),
    });
  });
}

/** A package is only ever named before a dot, so any other use of its name may be a variable. */
function mayBeHidden(name: string, code: string): boolean {
  return wordsOf(
    code.replace(DECLARATION, '').replace(/^package .*|(?:\b\w+)?\.\w+|\b\w+:(?!=)/gm, ''),
  ).has(name);
}

/** The names that a file declares outside all braces, or every word if those do not match. */
function packageNames(code: string): Set<string> {
  let [depth, outermost] = [0, ''];
  for (const part of code.split(/([{}])/)) {
    if (part === '{') depth++;
    else if (part === '}' && --depth < 0) break;
    else if (depth === 0) outermost += part;
  }
  if (depth !== 0) return wordsOf(code);
  return wordsOf(Array.from(outermost.matchAll(DECLARED), ([, names]) => names).join(' '));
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
