import { posix } from 'node:path';
import type { FileRole } from '../personas/persona.js';
import { extensionOf } from '../support/paths.js';
import { splitWords } from '../support/words.js';

const words = (list: string): ReadonlySet<string> => new Set(splitWords(list));

const CODE_EXTENSIONS = words(`
  ts tsx mts cts js jsx mjs cjs vue svelte astro py pyi pyx ipynb go java kt kts scala groovy rs rb
  rake erb haml slim cs fs vb cshtml razor c h cc cpp cxx hpp hh hxx cu m mm swift php dart ex exs
  erl hs ml clj lua pl pm r rmd qmd jl do ado sas f90 sh bash zsh ps1 psm1 bat cmd sql proto graphql
  gql prisma html htm css scss sass less sol zig nim hbs ejs twig jinja j2`);
/** These run or steer a system too, though the panel does not treat them as source. */
const BEHAVIOUR_EXTENSIONS = words(`
  yml yaml toml ini cfg conf properties env tf tfvars hcl bicep nix gradle cmake mk bzl bazel star
  dockerfile service jsonc json5 jsonnet rego cue fish ksh csh awk tcl vbs bas pas asm cob cbl f
  lisp el scm rkt elm cljs cr sv vhd cgi phtml jsp asp aspx xsl xslt pyw gd hlsl glsl ino`);
const DOCUMENT_EXTENSIONS = words('md mdx markdown rst adoc asciidoc txt tex org');
const DATA_EXTENSIONS = words('csv tsv jsonl ndjson geojson log dat har po pot xlf xliff');
const ASSET_EXTENSIONS = words(`
  png jpg jpeg gif webp avif ico icns bmp tiff svg psd pdf woff woff2 ttf otf eot mp3 mp4 wav ogg
  mov webm zip gz tgz bz2 xz 7z jar wasm exe dll so dylib class pyc parquet xlsx docx pptx`);

const LOCKFILE =
  /^(?:.+\.lock|package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb|go(?:\.work)?\.sum|packages\.lock\.json|.*\.lockfile|\.terraform\.lock\.hcl|package\.resolved)$/;
const MANIFEST =
  /^(?:package\.json|deno\.jsonc?|pnpm-workspace\.yaml|cargo\.toml|go\.mod|pyproject\.toml|setup\.(?:py|cfg)|pipfile|(?:requirements|constraints).*\.(?:txt|in)|environment\.ya?ml|gemfile|.+\.gemspec|composer\.json|pom\.xml|build\.gradle(?:\.kts)?|libs\.versions\.toml|.+\.csproj|directory\.packages\.props|mix\.exs|pubspec\.yaml|podfile|package\.swift)$/;
const DOCUMENT_NAME =
  /^(?:readme|licen[cs]e|notice|authors|changelog|changes|contributing|copying)(?:-\w+)?$/;
const TEST_FOLDER =
  /(?:^|\/)(?:tests?|specs?|__tests__|__mocks__|e2e|testdata|fixtures?|__fixtures__|[\w.]+\.tests)\//i;
const TEST_NAME =
  /(?:[._-](?:tests?|spec|cy)|[a-z0-9](?:Tests?|Spec|IT))\.\w+$|^(?:test_.+|conftest)\.py$/;
const MIGRATION =
  /(?:^|\/)(?:(?:\w+[_-])?[mM]igrations?|(?:post_|data_)?migrate|alembic\/versions|flyway|liquibase|db\/(?:changelog|data)|schema\/(?:\w+\/)?deltas?|evolutions)\/|(?:^|\/)(?:schema\.(?:rb|prisma|sql)|structure\.sql|V\d[\d_.]*__\w+\.sql|[^/]+\.(?:up|down)\.sql|\d{3,}[_-][^/]+\.sql)$/;

export function isCode(path: string): boolean {
  return CODE_EXTENSIONS.has(extensionOf(path));
}

/** Whether the name alone says that the file decides what a system does. */
export function isBehaviour(path: string): boolean {
  const name = posix.basename(path).toLowerCase();
  if (isCode(path) || BEHAVIOUR_EXTENSIONS.has(extensionOf(path)) || MANIFEST.test(name))
    return true;
  return /^(?:dockerfile|makefile|jenkinsfile|rakefile|procfile|cmakelists\.txt)(?:\.|$)/.test(
    name,
  );
}

export function mayBeCode(path: string): boolean {
  return isBehaviour(path) || extensionOf(path) === '';
}

export function isAsset(path: string): boolean {
  return ASSET_EXTENSIONS.has(extensionOf(path));
}

export function isData(path: string): boolean {
  return DATA_EXTENSIONS.has(extensionOf(path));
}

export function isLockfile(path: string): boolean {
  return LOCKFILE.test(posix.basename(path).toLowerCase());
}

export function roleOf(path: string): FileRole {
  const name = posix.basename(path);
  const lowered = name.toLowerCase();
  if (TEST_FOLDER.test(path) || (isCode(path) && TEST_NAME.test(name))) return 'test';
  if (MANIFEST.test(lowered)) return 'manifest';
  if (lowered === 'cmakelists.txt') return 'config';
  if (DOCUMENT_EXTENSIONS.has(extensionOf(path)) || DOCUMENT_NAME.test(lowered)) return 'docs';
  if (MIGRATION.test(path)) return 'migration';
  return isCode(path) || /(?:^|\/)(?:bin|scripts?)\/[^./]+$/.test(path) ? 'source' : 'config';
}

/** What a file and its tests have in common: `user` for `user.ts`, `test_user.py`, `UserTest.java`. */
export function stemOf(path: string): string {
  const [name = ''] = posix.basename(path).split('.');
  return name.replace(/^test_|[_-](?:tests?|spec)$|(?<=.)(?:Tests?|Spec)$/g, '').toLowerCase();
}
