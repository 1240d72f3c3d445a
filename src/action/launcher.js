// The Action's `main`. Version tags carry the bundle; any other ref is built on first use.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../../', import.meta.url);
const bundle = new URL('dist/action.js', root);

/** The build has no use for the inputs, and they hold the token and the key. */
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(INPUT|CONCLAVE)_|^GITHUB_TOKEN$/.test(name)),
);

function build() {
  console.log('::group::Building Conclave, because this ref has no bundle');
  const { status } = spawnSync(process.execPath, ['scripts/build-action.js'], {
    cwd: fileURLToPath(root),
    env: environment,
    stdio: 'inherit',
  });
  console.log('::endgroup::');
  return status === 0;
}

if (existsSync(bundle) || build()) {
  await import(bundle.href);
} else {
  console.log(
    '::error::Conclave could not be built. Use a version tag, which needs no build, or give the runner npm and a registry.',
  );
  process.exitCode = 1;
}
