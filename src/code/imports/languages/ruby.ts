import { posix } from 'node:path';
import { importOf, type Language } from '../language.js';
import { firstFound } from '../project.js';
import { closingString } from '../source.js';

const REQUIRE = /^([ \t]*)require(_relative)?[ (]*(["']) *\3/gm;
const LOAD_PATH = ['lib', 'spec', 'test'];

/** The specifier of `require_relative` always starts with a dot. */
export const ruby: Language = {
  name: 'ruby',
  extensions: ['rb', 'rake'],
  readImports: (source) =>
    Array.from(source.code.matchAll(REQUIRE), (match) => {
      const [path, line] = closingString(source, match);
      const specifier = match[2] === undefined || path.startsWith('.') ? path : `./${path}`;
      const isRescued = /^\s*rescue\b.*LoadError/m.test(
        source.code.slice(match.index, match.index + 300),
      );
      const nested = isRescued ? 'optional' : 'deferred';
      return importOf(specifier, line, { need: match[1] === '' ? 'static' : nested });
    }),
  resolver:
    (project) =>
    (from, { specifier }) => {
      const file = specifier.replace(/(?:\.rb)?$/, '.rb');
      if (file.startsWith('.')) return project.first([posix.join(posix.dirname(from), file)]);
      return firstFound(LOAD_PATH, (folder) => project.endingIn(`${folder}/${file}`, from));
    },
};
