import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../../test/support/product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../../test/support/repository.js';

/** Releases HEAD from a scratch clone to a scratch remote, and returns a checkout of the major tag. */
export function publishScratchRelease(repository: string, major: string): string {
  const folder = temporaryFolder();
  const [clone, remote, released] = [
    join(folder, 'clone'),
    join(folder, 'remote'),
    join(folder, 'released'),
  ];
  const env = { ...CLEAN_ENVIRONMENT, HOME: folder, npm_config_update_notifier: 'false' };
  const run = (cwd: string, program: string, ...words: string[]) =>
    execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();

  run(folder, 'git', 'init', '--quiet', '--bare', remote);
  run(folder, 'git', 'clone', '--quiet', '--no-tags', PROJECT, clone);
  run(clone, 'git', 'remote', 'set-url', 'origin', remote);
  symlinkSync(join(PROJECT, 'node_modules'), join(clone, 'node_modules'));

  const state = () => run(clone, 'git', 'status', '--porcelain=v2', '--branch', '--ignored');
  const before = state();
  const advice = run(clone, 'npm', 'run', 'release', '--', repository);
  assert.equal(state(), before, 'The release must leave the clone as it was.');
  run(clone, 'bash', '-c', advice.split('\n').at(-1)!);
  assert.throws(() => run(clone, 'npm', 'run', 'release', '--', repository), /never moved/);

  run(folder, 'git', 'clone', '--quiet', '--branch', major, remote, released);
  return released;
}
