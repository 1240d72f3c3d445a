import { posix } from 'node:path';
import { importOf, type Language } from '../language.js';
import { closingString } from '../source.js';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:" *"|<([^>\n]+)>)/gm;

/** An include in angle brackets keeps them in its specifier. */
export const c: Language = {
  name: 'c',
  extensions: ['c', 'h', 'cc', 'cpp', 'cxx', 'hpp', 'hh', 'hxx'],
  readImports: (source) =>
    Array.from(source.code.matchAll(INCLUDE), (match) =>
      match[1] === undefined
        ? importOf(...closingString(source, match))
        : importOf(`<${match[1]}>`, source.lineAt(match.index)),
    ),
  // The include path is in the build's flags, so any folder is taken to be on it.
  resolver:
    (project) =>
    (from, { specifier }) => {
      if (specifier.startsWith('<')) {
        return project.endingIn(`include/${specifier.slice(1, -1)}`, from);
      }
      const beside = project.first([posix.join(posix.dirname(from), specifier)]);
      const suffix = specifier.replace(/^(?:\.\.?\/)+/, '');
      return beside.length > 0 ? beside : project.endingIn(suffix, from);
    },
};
