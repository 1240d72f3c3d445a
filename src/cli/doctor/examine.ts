import { LocalRepository } from '../../git/local-repository.js';
import { checkGitHub } from './check-github.js';
import { checkGit, checkSettings } from './check-local.js';
import { checkModel } from './check-model.js';
import { diagnose, type Diagnosis } from './diagnosis.js';

/** Every check runs, whatever the others find. */
export async function examine(scratch: string): Promise<Diagnosis[]> {
  const found = LocalRepository.find(process.cwd(), process.env, scratch);
  const repository = await found.catch(() => null);
  return Promise.all([
    diagnose('git', async () => checkGit(await found)),
    diagnose('settings', () => checkSettings(repository)),
    diagnose('model', checkModel),
    diagnose('GitHub', () => checkGitHub(repository)),
  ]);
}
