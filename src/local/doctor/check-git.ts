import { Git } from '../../git/git.js';
import type { LocalRepository } from '../../git/local-repository.js';
import type { Workspace } from '../workspace.js';
import type { Observation } from './diagnosis.js';

const OLDEST_GIT = { major: 2, minor: 31 };

export async function checkGit(
  repository: LocalRepository | null,
  { directory, environment }: Workspace,
): Promise<Observation> {
  const version = (await new Git(directory, environment).text(['--version'])).replace(
    'version ',
    '',
  );
  const [major = 0, minor = 0] = (version.match(/\d+/g) ?? []).map(Number);
  if (major < OLDEST_GIT.major || (major === OLDEST_GIT.major && minor < OLDEST_GIT.minor)) {
    return { state: 'broken', text: `${version} is too old. Install 2.31 or later.` };
  }
  if (repository === null) {
    return {
      state: 'note',
      text: `${version}, but this is no repository. Only --diff and --pr work here.`,
    };
  }
  if ((await repository.git.text(['rev-parse', '--is-shallow-repository'])) === 'true') {
    return {
      state: 'note',
      text: `${version}. The clone is shallow; run "git fetch --unshallow" to review branches.`,
    };
  }
  const branch = await repository.defaultBranch();
  return branch === null
    ? {
        state: 'note',
        text: `${version}. No default branch was found; run "git remote set-head origin --auto", or name a range.`,
      }
    : { state: 'ok', text: `${version}; the default branch is ${branch}.` };
}
