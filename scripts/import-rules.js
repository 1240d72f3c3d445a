// ESLint rules for the direction of imports. The usual plugins pass over type imports in a circle.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import typescript from 'typescript';

const importsByFile = new Map();

function targetOf(file, specifier) {
  return resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const specifiers = typescript.preProcessFile(text).importedFiles.map((each) => each.fileName);
    const own = specifiers.filter((specifier) => specifier.startsWith('.'));
    importsByFile.set(
      file,
      own.map((specifier) => targetOf(file, specifier)),
    );
  }
  return importsByFile.get(file);
}

/** The files through which `from` reaches `to`, or null. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return null;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = wayBetween(next, to, seen);
    if (rest !== null) return [from, ...rest];
  }
  return null;
}

/** A rule that asks `problemOf` about every import of the project's own files, in any form. */
function importRule(problemOf) {
  return {
    meta: { schema: false },
    create(context) {
      function check(node) {
        const specifier = node.source?.value;
        if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
        const message = problemOf(context, targetOf(context.filename, specifier));
        if (message) context.report({ node, message: `${message} See docs/architecture.md.` });
      }
      return {
        'ImportDeclaration, ImportExpression, TSImportType': check,
        'ExportNamedDeclaration, ExportAllDeclaration': check,
      };
    },
  };
}

const direction = importRule(({ cwd, filename, options: [{ rows, sideways }] }, target) => {
  const folderOf = (file) => relative(resolve(cwd, 'src'), file).split(sep)[0];
  const rowOf = (folder) => rows.findIndex((row) => row.includes(folder));
  const [from, to] = [folderOf(filename), folderOf(target)];
  if (from === to || to === '..' || sideways[from]?.includes(to)) return null;
  if (rowOf(from) < 0) return `${from}/ has no row in eslint.config.js.`;
  return rowOf(to) > rowOf(from) ? null : `${to}/ does not lie below ${from}/.`;
});

const noCircle = importRule(({ cwd, filename }, target) => {
  const way = wayBetween(target, filename)?.map((file) => relative(cwd, file));
  return way && `This import runs in a circle: ${way.join(' → ')}.`;
});

export default { rules: { direction, 'no-circle': noCircle } };
