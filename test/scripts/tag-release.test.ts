import { spawnSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { read } from '../../scripts/workflows.js';
import { CLEAN_ENVIRONMENT, TestRepository } from '../support/repository.js';

const SCRIPT = 'scripts/tag-release.sh';
const manifest = (version: string) => ({ 'package.json': JSON.stringify({ version }) });

test.each<[string, string, (repository: TestRepository) => unknown]>([
  ['OWNER/REPO', 'https://example.com/a/b', () => undefined],
  ['not a final version', 'a/b', (repository) => repository.commit(manifest('2.0.0-beta.1'))],
  ['Commit them first', 'a/b', (repository) => repository.write(manifest('1.2.4'))],
  ['never moved', 'a/b', (repository) => repository.git('tag', 'v1.2.3')],
  ['npm ci', 'a/b', () => undefined],
])('a release is refused with "%s", and nothing changes', (remedy, name, prepare) => {
  const repository = new TestRepository({ ...manifest('1.2.3'), [SCRIPT]: read(SCRIPT) });
  prepare(repository);
  const state = () => [repository.git('show-ref'), repository.git('status', '--short', '--branch')];
  const before = state();
  const options = { cwd: repository.path, env: CLEAN_ENVIRONMENT, encoding: 'utf8' } as const;
  const { status, stderr } = spawnSync('bash', [SCRIPT, name], options);
  expect([status, stderr]).toEqual([2, expect.stringContaining(remedy)]);
  expect(state()).toEqual(before);
});
