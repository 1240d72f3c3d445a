import { posix } from 'node:path';
import type { Tree } from '../git/tree.js';
import { groupBy } from '../support/collections.js';

const MAX_MANIFESTS = 20;
/** What may stand between a name and its version: quotes, operators, extras and `version =`. */
const VERSION = String.raw`(?:\[[\w, -]*\])?(?:[ \t"',:=<>~^({v]|ersion){0,24}(\d+(?:\.\d+)*)?`;

interface Manifest {
  names: RegExp;
  /** What is known from the file's being there, whatever it lists. */
  language?: string;
  /** Frameworks and runtimes whose version changes what is correct. Groups: name, then version. */
  entries: RegExp;
}

function entries(before: string, names: string, after = ''): RegExp {
  return new RegExp(
    `${before}(${names.replaceAll(' ', '|')})(?![\\w./-])${after}${VERSION}`,
    'gim',
  );
}

const GEMS = 'rails railties sinatra hanami sidekiq';

/** A lockfile comes before its manifest, as it has the version that is really used. */
const MANIFESTS: readonly Manifest[] = [
  {
    names: /^package\.json$/,
    entries: entries(
      '"',
      'node typescript react next express fastify vue svelte prisma @nestjs/core @angular/core',
      // A script or an export may have such a name too.
      String.raw`(?="\s*:\s*"(?:[\d^~<>=*]|v\d|latest|workspace:|catalog:|npm:))`,
    ),
  },
  { names: /^go\.mod$/, language: 'go', entries: entries('^', 'go') },
  { names: /^Cargo\.toml$/, language: 'rust', entries: entries('^', 'tokio rust-version') },
  { names: /^Gemfile\.lock$/, language: 'ruby', entries: entries('^ {3,4}', `ruby ${GEMS}`) },
  {
    names: /^Gemfile$/,
    language: 'ruby',
    entries: entries(String.raw`^[ \t]*(?:gem[ (]+["'])?`, `ruby ${GEMS} activerecord actionpack`),
  },
  {
    names: /^composer\.json$/,
    language: 'php',
    entries: entries('"', 'php laravel/framework symfony/framework-bundle'),
  },
  {
    names: /^(?:pyproject\.toml|requirements.*\.txt|Pipfile|setup\.(?:py|cfg))$/,
    language: 'python',
    entries: entries(
      String.raw`(?:^[ \t]*|["'])`,
      'requires-python python django flask fastapi sqlalchemy pydantic pandas numpy torch',
    ),
  },
  {
    names: /^(?:pom\.xml|build\.gradle(?:\.kts)?)$/,
    entries: /(?<=org\.)(springframework\.boot)(?:["') ]+version ["']([\d.]+))?/g,
  },
  { names: /\.csproj$/, entries: /<TargetFrameworks?>(net)(\d+\.\d+)/g },
];

/** A framework is often listed only by its parts. */
const KNOWN_AS: Readonly<Record<string, string>> = {
  railties: 'rails',
  actionpack: 'rails',
  activerecord: 'rails',
  'rust-version': 'rust',
  'requires-python': 'python',
  'springframework.boot': 'spring-boot',
  net: '.net',
};

/** The stack, such as "react 19.1.0", from the manifests in or above the changed folders. */
export async function detectTechnology(tree: Tree, paths: readonly string[]): Promise<string[]> {
  const manifests = (await tree.paths())
    .filter((path) => kindOf(path) >= 0)
    .filter((manifest) => {
      const folder = manifest.slice(0, manifest.lastIndexOf('/') + 1);
      return paths.some((path) => path.startsWith(folder));
    })
    .sort((first, second) => depthOf(first) - depthOf(second))
    .slice(0, MAX_MANIFESTS)
    .sort((first, second) => depthOf(second) - depthOf(first) || kindOf(first) - kindOf(second));
  const found = [...(await tree.read(manifests))].flatMap(([path, text]) => listedIn(path, text));
  // The manifest nearest to the change has the say.
  return [...groupBy(found, ({ name }) => name)]
    .map(([name, same]) => `${name} ${same.find(({ version }) => version)?.version ?? ''}`.trim())
    .sort();
}

function listedIn(path: string, text: string): { name: string; version?: string }[] {
  const manifest = MANIFESTS[kindOf(path)];
  if (manifest === undefined) return [];
  const listed = Array.from(text.matchAll(manifest.entries), ([, name = '', version]) => ({
    name: KNOWN_AS[name.toLowerCase()] ?? name.toLowerCase(),
    version,
  }));
  return manifest.language ? [...listed, { name: manifest.language }] : listed;
}

function kindOf(path: string): number {
  const name = posix.basename(path);
  return MANIFESTS.findIndex(({ names }) => names.test(name));
}

function depthOf(path: string): number {
  return path.split('/').length;
}
