import type { Inheritance } from '../../config/inherit-settings.js';
import type { LocalRepository } from '../../git/local-repository.js';
import { GitTree } from '../../git/tree.js';
import { connectGitHub } from '../../github/connection.js';
import { repositoryFileReader } from '../../github/repository-files.js';
import { describeNotApplied } from '../../report/provenance.js';
import type { Environment } from '../../support/environment.js';
import { readPolicy } from '../../tasks/prepare-review.js';
import { readGitHubApi, readToken } from '../named-pull-request.js';
import { originOf } from './check-github.js';
import type { Observation } from './diagnosis.js';

const NO_FILE =
  "There is no .github/conclave.yml, so the defaults apply. On GitHub, the file in the owner's .github repository would.";

/** The working tree's settings, so that a mistake shows before it is committed. */
export async function checkSettings(
  repository: LocalRepository | null,
  environment: Environment,
): Promise<Observation> {
  if (repository === null) return { state: 'ok', text: 'The defaults apply outside a repository.' };
  const tree = new GitTree(repository.reader, await repository.workingTree());
  const { files, notApplied } = (await readPolicy(tree)).settingsOrigin;
  if (files[0] === undefined) return { state: 'ok', text: NO_FILE };
  const valid = `${files[0]} is valid.`;
  if (notApplied === undefined) return { state: 'ok', text: valid };

  const inheritance = await inheritanceOf(repository, environment);
  if (inheritance === null) {
    const remedy = 'To check them here, set GITHUB_TOKEN and a remote named origin.';
    return { state: 'note', text: `${valid} ${describeNotApplied(notApplied)} ${remedy}` };
  }
  const inherited = (await readPolicy(tree, {}, inheritance)).settingsOrigin.files.slice(1);
  const text = `${valid} So is what it extends, which applies only on GitHub and with --pr: ${inherited.join(', ')}.`;
  return { state: 'ok', text };
}

/** Without a token nothing is sent. */
async function inheritanceOf(
  local: LocalRepository,
  environment: Environment,
): Promise<Inheritance | null> {
  if (readToken(environment) === undefined) return null;
  const api = readGitHubApi(environment);
  const repository = await originOf(local, new URL(api.apiUrl).hostname);
  return repository && { repository, readRepositoryFile: repositoryFileReader(connectGitHub(api)) };
}
