import { posix } from 'node:path';
import type { Tree } from '../git/tree.js';
import { unique } from '../support/collections.js';

const MAX_MANIFESTS = 20;
const PYTHON =
  /\b(django|flask|fastapi|sqlalchemy|pydantic|pandas|numpy|torch)(?![\w-])[ =<>~^"]*([\d.]*)/gi;

/** Frameworks and runtimes whose version changes what is correct. Groups: name, then version. */
const MANIFESTS: Readonly<Record<string, RegExp>> = {
  'package.json':
    /"(node|typescript|react|next|express|fastify|vue|svelte|prisma|@nestjs\/core|@angular\/core)"\s*:\s*"[^\d"]*([\d.]*)/g,
  'go.mod': /^(go) ([\d.]+)/gm,
  'Cargo.toml': /^(tokio|rust-version)\b[^\d\n]*([\d.]*)/gm,
  Gemfile: /^\s*(?:gem ["'])?(rails|ruby|sidekiq)["' ][^\d\n]*([\d.]*)/gm,
  'composer.json': /"(php|laravel\/framework)"\s*:\s*"[^\d"]*([\d.]*)/g,
  'pyproject.toml': PYTHON,
  'requirements.txt': PYTHON,
};

/** The stack, such as "react 19.1.0", from the manifests in or above the changed folders. */
export async function detectTechnology(tree: Tree, paths: readonly string[]): Promise<string[]> {
  const manifests = (await tree.paths())
    .filter((path) => Object.hasOwn(MANIFESTS, posix.basename(path)))
    .filter((manifest) => {
      const folder = manifest.slice(0, manifest.lastIndexOf('/') + 1);
      return paths.some((path) => path.startsWith(folder));
    })
    .slice(0, MAX_MANIFESTS);
  const found = [...(await tree.read(manifests))].flatMap(([path, text]) => {
    const pattern = MANIFESTS[posix.basename(path)];
    const matches = pattern === undefined ? [] : [...text.matchAll(pattern)];
    return matches.map(([, name = '', version = '']) => `${name.toLowerCase()} ${version}`.trim());
  });
  return unique(found).sort();
}
