import { posix } from 'node:path';
import { addedLinesOf, type Change } from '../../diff/change.js';
import { roleOf } from '../../diff/file-role.js';
import { readIgnoredPaths } from '../../git/ignored-paths.js';
import { addsMatch } from '../head-lines.js';
import type { Break } from './find-breaks.js';

const BUILD_OUTPUT = /(?:^|[/._-])(?:gen|generated|codegen|pb2?)[/._-]/i;

/** Whether the module only left the repository: a build now writes it, or a package brings it. */
export async function isSuppliedOtherwise(broken: Break, change: Change): Promise<boolean> {
  return (
    BUILD_OUTPUT.test(broken.target) ||
    wasCopyOfLibrary(broken) ||
    movedToOtherLanguage(broken.target, change) ||
    becamePackage(broken, change) ||
    hasSource(broken.target, change) ||
    (await readIgnoredPaths(change.headTree))(broken.target)
  );
}

/** A Java class under another organisation's name only stood in front of the library's own. */
function wasCopyOfLibrary({ importer, target, imported }: Break): boolean {
  const organisation = imported.specifier.split('.').slice(0, 2).join('/');
  const isDomain = /^(?:com|org|net|io|javax?|jakarta)\//.test(organisation);
  return /\.java$/i.test(target) && isDomain && !importer.includes(organisation);
}

/** Kotlin, Scala and Groovy may declare a class in a file of any name. */
function movedToOtherLanguage(target: string, { files }: Change): boolean {
  const name = /(\w+)\.(?:java|kt|scala|groovy)$/i.exec(target)?.[1];
  if (name === undefined) return false;
  const declaration = new RegExp(String.raw`\b(?:class|interface|object|trait|enum) ${name}\b`);
  const lastOfPackage = posix.basename(posix.dirname(target));
  return files
    .filter(({ path }) => /\.(?:kt|scala|groovy)$/i.test(path))
    .filter(({ path }) => posix.basename(posix.dirname(path)) === lastOfPackage)
    .some((file) => addsMatch(file, declaration));
}

function becamePackage({ imported: { specifier }, importer }: Break, { files }: Change): boolean {
  if (specifier.startsWith('.')) return false;
  const parts = specifier.split(/\.pyi?$/i.test(importer) ? '.' : '/');
  const isPathOfModule = /\.go$/i.test(importer);
  const names = isPathOfModule
    ? parts.map((_part, index) => parts.slice(0, index + 3).join('/'))
    : [parts.slice(0, specifier.startsWith('@') ? 2 : 1).join('/')];
  const normal = (name: string): string => name.toLowerCase().replaceAll('_', '-');
  return files
    .filter(({ path }) => roleOf(path) === 'manifest')
    .flatMap(addedLinesOf)
    .map(({ text }) => /^\s*(?:require |gem )?["']?([\w@/.-]+)/.exec(text)?.[1] ?? '')
    .some((added) => names.map(normal).includes(normal(added)));
}

/** Such as `config.h.in` or `parser.pegjs`, added beside the file that it makes. */
function hasSource(target: string, { files }: Change): boolean {
  const stem = target.replace(/\.[^./]+$/, '.');
  return files.some(
    ({ path, status }) =>
      status !== 'deleted' &&
      path.startsWith(stem) &&
      /\.(?:in|tmpl|template|example|sample|dist|proto|pegjs|peggy|res)$/.test(path),
  );
}
