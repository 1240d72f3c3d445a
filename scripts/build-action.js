// Builds dist/action.js where nothing is installed yet, as in a job that uses a branch of the Action.
import { spawnSync } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { actionManifest } from './action-manifest.js';

const SOURCES = ['src', 'scripts', 'tsconfig.json', 'package-lock.json', '.npmrc'];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// With `uses: ./` this is the job's own checkout, whose package.json and node_modules must stay.
const copy = await mkdtemp(join(process.env.RUNNER_TEMP || tmpdir(), 'conclave-build-'));

function succeeds(program, commandLine) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(program, commandLine, { cwd: copy, stdio: 'inherit', shell });
  if (error) console.error(`${program} could not be started (${error.message}).`);
  return status === 0;
}

try {
  for (const name of SOURCES) await cp(name, join(copy, name), { recursive: true });
  const manifest = actionManifest(JSON.parse(await readFile('package.json', 'utf8')));
  await writeFile(join(copy, 'package.json'), JSON.stringify(manifest));
  const isBuilt =
    // npm takes the versions from the whole lockfile, and skips what the manifest does not reach.
    succeeds('npm', ['ci', '--include=dev', '--include=optional', '--ignore-scripts']) &&
    succeeds(process.execPath, ['scripts/build.js', '--action-only']);
  if (isBuilt) await cp(join(copy, 'dist'), 'dist', { recursive: true });
  else process.exitCode = 1;
} finally {
  await rm(copy, { recursive: true, force: true });
}
