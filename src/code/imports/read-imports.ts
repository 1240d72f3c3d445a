import { posix } from 'node:path';
import type { Tree } from '../../git/tree.js';
import { extensionOf } from '../../support/paths.js';
import type { Exports, Import, Language, Resolve } from './language.js';
import { c } from './languages/c.js';
import { go } from './languages/go.js';
import { java } from './languages/java.js';
import { javascript } from './languages/javascript.js';
import { php } from './languages/php.js';
import { python } from './languages/python.js';
import { ruby } from './languages/ruby.js';
import { rust } from './languages/rust.js';
import { Project } from './project.js';
import { sourceOf } from './source.js';

const LANGUAGES: readonly Language[] = [javascript, python, go, java, rust, php, ruby, c];

export function languageOf(path: string): Language | null {
  const extension = extensionOf(path);
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension)) ?? null;
}

/**
 * In the order of their lines. None for a file in an unknown language.
 *
 * Read by pattern, because rules and stacks read files by the hundred: on 1,245 files of 14 real
 * repositories, tree-sitter's parse alone took seven times the processor time (bench/imports.ts).
 */
export function readImports(path: string, text: string): Import[] {
  const imports = languageOf(path)?.readImports(sourceOf(path, text)) ?? [];
  return imports.sort((first, second) => first.line - second.line);
}

/** Known for JavaScript, TypeScript, Python and Go, unless the file makes up names as it runs. */
export function readExports(path: string, text: string): Exports | null {
  // A component's compiler adds exports of its own.
  if (/\.(?:vue|svelte|astro)$/i.test(path)) return null;
  return languageOf(path)?.readExports?.(sourceOf(path, text)) ?? null;
}

/** Whether a resolver wants this file's text, as it does `tsconfig.json` and `go.mod`. */
export function configuresImports(path: string, languages = LANGUAGES): boolean {
  const name = posix.basename(path);
  const isWanted = languages.some(({ configuration }) => configuration?.test(name));
  return isWanted && !path.includes('node_modules/');
}

/** Without `configuration`, aliases, workspace packages, Go and PHP classes stay unresolved. */
export function createResolver(
  paths: readonly string[],
  configuration: ReadonlyMap<string, string> = new Map(),
): Resolve {
  const project = new Project(paths, configuration);
  const resolvers = new Map<Language, Resolve>();
  return (from, imported) => {
    const language = languageOf(from);
    if (language === null) return [];
    const resolve = resolvers.get(language) ?? language.resolver(project);
    resolvers.set(language, resolve);
    return resolve(from, imported);
  };
}

/** A resolver for one commit. Naming the languages saves reading the others' configuration. */
export async function loadResolver(tree: Tree, languages = LANGUAGES): Promise<Resolve> {
  const paths = await tree.paths();
  const wanted = paths.filter((path) => configuresImports(path, languages));
  return createResolver(paths, await tree.read(wanted));
}
