import { readChange } from '../../src/diff/read-change.js';
import { LocalRepository } from '../../src/git/local-repository.js';
import { rangeRevisions } from '../../src/git/local-revisions.js';
import { GitTree } from '../../src/git/tree.js';
import { accessModels } from '../../src/model/access.js';
import type { Report } from '../../src/report/report.js';
import type { ReviewRequest } from '../../src/review/request.js';
import { reviewChange } from '../../src/review/review-change.js';
import { prepareReview, readPolicy, type ReviewOptions } from '../../src/tasks/prepare-review.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository, type Files } from './repository.js';
import { startScriptedModel, type Script, type ScriptedRequest } from './scripted-model.js';

export interface Scene {
  base?: Files;
  head: Files;
  /** Without a script there is no model, and only the rules run. */
  script?: Script;
  /** The text of the base's `.github/conclave.yml`. */
  settings?: string;
  title?: string;
  description?: string;
  commitMessage?: string;
  /** How long the model takes over each reply. */
  delayMs?: number;
  options?: Omit<ReviewOptions, 'access'>;
  /** Replaces parts of the prepared request, such as `known` or `today`. */
  request?: Partial<ReviewRequest>;
}

export interface Reviewed {
  report: Report;
  /** Every request that the model received. */
  requests: ScriptedRequest[];
  /** The requests for findings among them. */
  panelRequests: ScriptedRequest[];
}

/** Reviews a change in a real repository, in this process, with a scripted model on loopback. */
export async function review(scene: Scene): Promise<Reviewed> {
  const { change, trusted } = await readScene(scene);
  const model = scene.script && (await startScriptedModel(scene.script, scene));
  try {
    const access = await accessModels(model?.environment ?? {}, null);
    const options = { ...scene.options, access };
    const request = prepareReview(change, await readPolicy(trusted, options), options);
    const report = await reviewChange({ ...request, ...scene.request });
    const requests = model?.requests ?? [];
    const panelRequests = requests.filter(({ schemaName }) => schemaName === 'findings');
    return { report, requests, panelRequests };
  } finally {
    await model?.close();
  }
}

/** The text of a file with these lines. */
export function lines(...rows: string[]): string {
  return `${rows.join('\n')}\n`;
}

const paths = new Map<string, string>();

/** A review only reads its repository, so scenes with the same commits share one. */
function repositoryFor({ base, head, settings, commitMessage }: Scene): string {
  const key = JSON.stringify([base, head, settings, commitMessage]);
  if (!paths.has(key)) {
    const settingsFile: Files = settings === undefined ? {} : { '.github/conclave.yml': settings };
    const repository = new TestRepository({ ...base, ...settingsFile });
    repository.commit(head, commitMessage);
    paths.set(key, repository.path);
  }
  return paths.get(key) ?? '';
}

async function readScene(scene: Scene): Promise<Pick<ReviewRequest, 'change' | 'trusted'>> {
  const { title = '', description = '' } = scene;
  const path = repositoryFor(scene);
  const repository = await LocalRepository.find(path, CLEAN_ENVIRONMENT, temporaryFolder());
  if (repository === null) throw new Error(`${path} is not a repository.`);
  const revisions = await rangeRevisions(repository, 'HEAD~1..HEAD');
  return {
    change: await readChange(revisions, { title, description }),
    trusted: new GitTree(revisions.git, revisions.settings),
  };
}
