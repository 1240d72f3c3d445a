import { importOf, type Language } from '../language.js';
import { firstFound } from '../project.js';

const STATEMENT = /^[ \t]*import\s+(?:static\s+)?([\w.$]+?)(\.\*)?\s*;/gm;
const EXTENSIONS = ['java', 'kt', 'scala', 'groovy'];

export const java: Language = {
  name: 'java',
  extensions: ['java'],
  readImports: (source) =>
    Array.from(source.code.matchAll(STATEMENT), ({ 1: specifier = '', 2: star, index }) =>
      importOf(specifier, source.lineAt(index), {
        names: star === undefined ? specifier.split('.').slice(-1) : [],
      }),
    ),
  resolver:
    (project) =>
    (from, { specifier }) => {
      // The first capital starts the file's class; what follows is inside it.
      const path = specifier.replace(/(\.[A-Z][^.]*).*/, '$1').replaceAll('.', '/');
      if (/\/[A-Z]/.test(path)) {
        return firstFound(EXTENSIONS, (extension) =>
          project.endingIn(`${path}.${extension}`, from),
        );
      }
      return project.inFoldersEndingIn(path).filter((file) => file.endsWith('.java'));
    },
};
