import { posix } from 'node:path';
import type { Tree } from '../../git/tree.js';
import { normaliseLineEnds, splitLines } from '../../support/decode-text.js';
import { matchAttributePattern, type PathMatcher } from '../../support/globs.js';

/** True or false where the repository says so, undefined where it is silent. */
export type AttributeReader = (
  path: string,
  name: 'linguist-generated' | 'linguist-vendored',
) => boolean | undefined;

interface Assignment {
  matches: PathMatcher;
  name: string;
  value: boolean | undefined;
}

const LINGUIST_ATTRIBUTE = /^([-!]?)(linguist-(?:generated|vendored))(?:=(\w+))?$/;

/** Git before 2.40 cannot read attributes from a commit, so the two that matter are read here. */
export async function readAttributes(tree: Tree): Promise<AttributeReader> {
  const paths = (await tree.paths())
    .filter((path) => posix.basename(path) === '.gitattributes')
    .sort((first, second) => first.length - second.length);
  const assignments = [...(await tree.read(paths))].flatMap(([path, text]) =>
    splitLines(normaliseLineEnds(text)).flatMap((line) =>
      parseLine(line, path.slice(0, -'.gitattributes'.length)),
    ),
  );
  return (path, name) =>
    assignments.findLast((assignment) => assignment.name === name && assignment.matches(path))
      ?.value;
}

function parseLine(line: string, folder: string): Assignment[] {
  const [, quoted, plain, rest = ''] = /^\s*(?:"([^"]+)"|([^\s#]\S*))\s+(.*)$/.exec(line) ?? [];
  return rest.split(/\s+/).flatMap((attribute) => {
    const [, sign, name, value] = LINGUIST_ATTRIBUTE.exec(attribute.toLowerCase()) ?? [];
    if (name === undefined) return [];
    const matchesPattern = matchAttributePattern(quoted ?? plain ?? '');
    const matches: PathMatcher = (path) =>
      path.startsWith(folder) && matchesPattern(path.slice(folder.length));
    const isSet = sign === '' && value !== 'false';
    return [{ matches, name, value: sign === '!' ? undefined : isSet }];
  });
}
