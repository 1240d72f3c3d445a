import { chmod, cp, rm } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const folder = process.argv[2] ?? 'dist';

await rm(folder, { recursive: true, force: true });
await build({
  entryPoints: { cli: 'src/cli/main.ts', action: 'src/action/main.ts' },
  outdir: folder,
  bundle: true,
  // Providers and the App load on demand, which keeps the command line quick to start.
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  // Probot loads files and workers by path. Only the App needs it.
  external: ['probot'],
  // CommonJS dependencies call `require`, which an ES module lacks.
  banner: {
    js: "import { createRequire as conclaveCreateRequire } from 'node:module'; const require = conclaveCreateRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
await cp('src/personas/briefs', `${folder}/briefs`, { recursive: true });
await chmod(`${folder}/cli.js`, 0o755);
