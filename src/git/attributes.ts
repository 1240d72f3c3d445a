import { normaliseLineEnds, splitLines } from '../support/decode-text.js';
import { matchAttributePattern, type PathMatcher } from '../support/globs.js';

/** What the repository says about its files. Each answer is undefined where it is silent. */
export interface Attributes {
  isSet(path: string, name: 'linguist-generated' | 'linguist-vendored'): boolean | undefined;
  encodingOf(path: string): string | undefined;
}

interface Source {
  paths(): Promise<readonly string[]>;
  read(paths: readonly string[]): Promise<Map<string, string>>;
}

interface Assignment {
  matches: PathMatcher;
  name: string;
  value: string | undefined;
}

const ATTRIBUTE =
  /^([-!]?)(linguist-(?:generated|vendored)|(?:working-tree-)?encoding)(?:=([\w-]+))?$/;

const known = new WeakMap<Source, Promise<Attributes>>();

export function isAttributesFile(path: string): boolean {
  return path === '.gitattributes' || path.endsWith('/.gitattributes');
}

/** Git before 2.40 cannot read attributes from a commit, so the few that matter are read here. */
export function readAttributes(tree: Source): Promise<Attributes> {
  const attributes = known.get(tree) ?? parseAttributes(tree);
  known.set(tree, attributes);
  return attributes;
}

async function parseAttributes(tree: Source): Promise<Attributes> {
  const paths = (await tree.paths())
    .filter(isAttributesFile)
    .sort((first, second) => first.length - second.length);
  const assignments = [...(await tree.read(paths))].flatMap(([path, text]) =>
    splitLines(normaliseLineEnds(text)).flatMap((line) =>
      parseLine(line, path.slice(0, -'.gitattributes'.length)),
    ),
  );
  const valueOf = (path: string, name: string): string | undefined =>
    assignments.findLast((assignment) => assignment.name === name && assignment.matches(path))
      ?.value;
  return {
    isSet(path, name) {
      const value = valueOf(path, name);
      return value === undefined ? undefined : value !== 'false';
    },
    encodingOf: (path) => valueOf(path, 'working-tree-encoding') ?? valueOf(path, 'encoding'),
  };
}

function parseLine(line: string, folder: string): Assignment[] {
  const [, quoted, plain, rest = ''] = /^\s*(?:"([^"]+)"|([^\s#]\S*))\s+(.*)$/.exec(line) ?? [];
  return rest.split(/\s+/).flatMap((attribute) => {
    const [, sign, name, value = 'true'] = ATTRIBUTE.exec(attribute.toLowerCase()) ?? [];
    if (name === undefined) return [];
    const matchesPattern = matchAttributePattern(quoted ?? plain ?? '');
    const matches: PathMatcher = (path) =>
      path.startsWith(folder) && matchesPattern(path.slice(folder.length));
    return [{ matches, name, value: sign === '!' ? undefined : sign === '-' ? 'false' : value }];
  });
}
