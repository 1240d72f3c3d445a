import { chmod, cp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build, transform } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { values, positionals } = parseArgs({
  options: { 'action-only': { type: 'boolean' } },
  allowPositionals: true,
});
const [folder = 'dist'] = positionals;
const isWhole = !values['action-only'];

/** The list lives in the TypeScript source, which Node 20 cannot import as it is. */
async function grammarFiles() {
  const { code } = await transform(await readFile('src/code/grammars.ts'), { loader: 'ts' });
  const list = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return [list.RUNTIME_FILE, ...Object.keys(list.GRAMMARS).map(list.grammarFile)];
}

/** Zod reaches all its translations through one export. They are a sixth of what every start loads. */
const englishOnly = {
  name: 'english-only',
  setup(bundler) {
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/**
 * Tables of older encodings are a quarter of what a start would parse, and few reviews need them.
 * Only `require` can load them on demand, so they are built apart as CommonJS.
 */
const ENCODINGS = 'encodings.cjs';
const encodingsApart = {
  name: 'encodings-apart',
  setup(bundler) {
    bundler.onLoad({ filter: /encoding-libraries\.cjs$/ }, () => ({
      contents: ['chardet', 'iconv']
        .map((name) => `export const ${name} = () => require('./${ENCODINGS}').${name}();`)
        .join('\n'),
    }));
  },
};

const forNode = {
  outdir: folder,
  bundle: true,
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: 'warning',
};

await rm(folder, { recursive: true, force: true });
await build({
  ...forNode,
  entryPoints: { encodings: 'src/support/encoding-libraries.cjs' },
  outExtension: { '.js': '.cjs' },
});
await build({
  ...forNode,
  entryPoints: {
    action: 'src/action/main.ts',
    ...(isWhole && { cli: 'src/cli/main.ts', index: 'src/api/index.ts' }),
  },
  // Providers and the App load on demand, which keeps the command line quick to start.
  splitting: true,
  format: 'esm',
  // Only the App needs these, and some of them load files and workers by path.
  external: [
    `./${ENCODINGS}`,
    'probot',
    'pg-boss',
    '@electric-sql/pglite',
    'prom-client',
    'proper-lockfile',
  ],
  // The package's main entry is UMD, whose `require` calls a bundler cannot follow.
  alias: { 'jsonc-parser': './node_modules/jsonc-parser/lib/esm/main.js' },
  // CommonJS dependencies call `require`, which an ES module lacks.
  banner: {
    js: "import { createRequire as conclaveCreateRequire } from 'node:module'; const require = conclaveCreateRequire(import.meta.url);",
  },
  plugins: [englishOnly, encodingsApart],
});
await cp('src/personas/briefs', `${folder}/briefs`, { recursive: true });
for (const file of await grammarFiles()) {
  await cp(createRequire(import.meta.url).resolve(file), `${folder}/grammars/${basename(file)}`);
}
if (isWhole) {
  // It needs TypeScript, which a build of the Action alone does not install.
  const { writeTypes } = await import('./write-types.js');
  await cp('src/local/templates', `${folder}/templates`, { recursive: true });
  await writeTypes('src/api/index.ts', `${folder}/types`);
  await chmod(`${folder}/cli.js`, 0o755);
}
