import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appHost } from '../src/app/host.js';
import { RepositoryCache } from '../src/git/remote-repository.js';
import { accessModels } from '../src/model/access.js';
import { runJob } from '../src/tasks/run-job.js';
import { judging, spotting } from '../test/review/history/shop.js';
import { FakeGitHub } from '../test/support/github/fake-github.js';
import { modelFinding, panel } from '../test/support/panel-script.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../test/support/repository.js';
import { startScriptedModel, type ScriptedModel } from '../test/support/scripted-model.js';
import { billedTokens, DELAY_MS } from './cost.js';
import { figure, type Section } from './section.js';
import { pathOf, syntheticChange } from './synthetic.js';

const FILES = 50;
const CHANGED_LINES = 1000;

/** In the folder of the pushed file, so that every one of them is judged again. */
function defects(count: number) {
  return Array.from({ length: count }, (_, index) =>
    modelFinding({
      file: pathOf(index),
      quote: `export async function load${index}Part0(store: Store, key: string, limit = 100): Promise<number> {`,
      severity: index < 2 ? 'P0' : 'P2',
      title: 'The default limit drops rows from the total',
      why: 'A key with more than 100 rows is summed only in part, and no caller passes a limit. Reports then show too little, with no error. Read every page, or fail when the limit is reached.',
    }),
  );
}

/** Gives a function that reviews the head and returns what the model was sent for it. */
async function reviewer(github: FakeGitHub, model: ScriptedModel, openFindings: number) {
  const { number } = github.openPullRequest({ head: 'change' });
  const host = appHost({
    api: { apiUrl: github.apiUrl, token: async () => github.issueAppToken() },
    repository: { owner: github.owner, repo: github.repo },
    cache: new RepositoryCache(temporaryFolder(), CLEAN_ENVIRONMENT),
    options: { access: await accessModels(model.environment, null) },
    warn: console.error,
  });
  return async () => {
    const start = model.requests.length;
    const { report } = await runJob({ kind: 'pull-request', number }, host);
    if (report?.status !== 'complete' || report.findings.length !== openFindings) {
      throw new Error(`The review is ${report?.status}, with ${report?.findings.length} findings.`);
    }
    return model.requests.slice(start);
  };
}

async function measure(openFindings: number) {
  const repository = syntheticChange(FILES, CHANGED_LINES);
  const edit = (path: string, from: string, to: string) =>
    repository.commit({
      [path]: readFileSync(join(repository.path, path), 'utf8').replace(from, to),
    });
  const opinions = { correctness: spotting(...defects(openFindings)), resolution: judging({}) };
  const model = await startScriptedModel(panel(opinions), { delayMs: DELAY_MS });
  const github = await FakeGitHub.start({ repository });
  try {
    const review = await reviewer(github, model, openFindings);
    const first = await review();

    repository.switchTo('main');
    edit(pathOf(0), '    total += weigh0Row(row);', '    total += weigh0Row(row) || 0;');
    repository.switchTo('change').git('rebase', 'main');
    const rebase = await review();

    edit(pathOf(1), 'store.touch(key)', 'await store.touch(key)');
    return { first, rebase, push: await review() };
  } finally {
    await Promise.all([github.close(), model.close()]);
  }
}

/** What a pull request costs after its first review. */
export const rereview: Section = {
  needs: [],
  async run() {
    for (const openFindings of [0, 10]) {
      const { first, rebase, push } = await measure(openFindings);
      const [whole, part] = [billedTokens(first), billedTokens(push)];
      console.log(`${FILES} files, ${CHANGED_LINES} changed lines, ${openFindings} open findings`);
      figure(`  Billed input tokens of the first review, in ${first.length} calls`, whole);
      figure('  Model calls after a rebase onto a change to one of the files', rebase.length, {
        // The base changed a file with an open finding, and may have cured it.
        most: Math.min(openFindings, 1),
      });
      figure(`  Billed input tokens of a one-line push, in ${push.length} calls`, part);
      figure('  The same in percent of the first review', (100 * part) / whole, { most: 10 });
    }
  },
};
