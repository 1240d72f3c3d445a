import { posix } from 'node:path';
import { entriesOf, fieldOf, stringsOf } from '../../data-fields.js';
import { readLooseJson } from '../../data-syntax.js';
import { importOf, type Import, type Language, type Resolve, type Source } from '../language.js';
import type { Project } from '../project.js';
import { closingString, wordsOf } from '../source.js';

/** An indented `use` takes in a trait. */
const USE = /^use\s+(?!function\b|const\b)(?:([\w\\]+)\{)?([\w\s\\,]+)\}?;/gm;
const INCLUDE = /\b(?:require|include)(?:_once)?[\s(]*(__DIR__\s*\.\s*)?(["']) *\2(?=[\s)]*;)/gi;

export const php: Language = {
  name: 'php',
  extensions: ['php'],
  configuration: /^composer\.json$/,
  readImports: (source) => [
    ...readUses(source),
    ...Array.from(source.code.matchAll(INCLUDE), (match) => {
      const [path, line] = closingString(source, match);
      return importOf(match[1] === undefined ? path : `.${path}`, line, { need: 'deferred' });
    }),
  ],
  resolver: phpResolver,
};

/** A class is loaded when it is first used, so a `use` alone needs nothing. */
function readUses(source: Source): Import[] {
  const used = wordsOf(source.code.replace(USE, ''));
  return [...source.code.matchAll(USE)].flatMap(({ 1: prefix = '', 2: list = '', index }) =>
    Array.from(list.matchAll(/([\w\\]+)(?:\s+as\s+(\w+))?/gi), ([, path = '', alias]) => {
      const name = path.slice(path.lastIndexOf('\\') + 1);
      return importOf((prefix + path).replace(/^\\/, ''), source.lineAt(index), {
        names: [name],
        need: used.has(alias ?? name) ? 'deferred' : 'optional',
      });
    }),
  );
}

function phpResolver(project: Project): Resolve {
  const roots = project
    .configurations('composer.json')
    .flatMap(({ folder, text }) =>
      ['autoload', 'autoload-dev']
        .flatMap((section) => entriesOf(fieldOf(readLooseJson(text), section, 'psr-4')))
        .flatMap(([prefix, paths]) =>
          stringsOf(paths).map((path) => ({ prefix, root: posix.join(folder, path) })),
        ),
    );
  return (from, { specifier, names }) => {
    if (names.length === 0) {
      return project.first([posix.join(posix.dirname(from), specifier), specifier]);
    }
    const candidates = roots
      .filter(({ prefix }) => specifier.startsWith(prefix))
      .map(({ prefix, root }) => posix.join(root, ...specifier.slice(prefix.length).split('\\')));
    return project.first(candidates.map((path) => `${path}.php`));
  };
}
