import { messageOf } from '../../support/errors.js';
import { withScratchFolder } from '../../support/scratch-folder.js';
import { findRepository, type Workspace } from '../workspace.js';
import { checkGit } from './check-git.js';
import { checkGitHub } from './check-github.js';
import { checkModel } from './check-model.js';
import { checkSettings } from './check-settings.js';
import type { Diagnosis, Observation } from './diagnosis.js';

/** Every check runs, whatever the others find. */
export function examine(workspace: Workspace): Promise<Diagnosis[]> {
  return withScratchFolder(async (scratch) => {
    const found = findRepository(workspace, scratch);
    const repository = await found.catch(() => null);
    return Promise.all([
      diagnose('git', async () => checkGit(await found, workspace)),
      diagnose('settings', () => checkSettings(repository, workspace.environment)),
      diagnose('model', () => checkModel(workspace.environment)),
      diagnose('GitHub', () => checkGitHub(repository, workspace.environment)),
    ]);
  });
}

/** Conclave's errors name their remedy, so whatever a check throws is its diagnosis. */
async function diagnose(subject: string, check: () => Promise<Observation>): Promise<Diagnosis> {
  try {
    return { subject, ...(await check()) };
  } catch (error) {
    return { subject, state: 'broken', text: messageOf(error) };
  }
}
