// Releases the last commit in a scratch clone, then has `act` run the README's workflow on that tag,
// against the fake GitHub and a scripted model. Nothing leaves this machine.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../src/support/version.js';
import { FakeGitHub } from '../test/support/github/fake-github.js';
import { commentEvent, pullRequestPayload } from '../test/support/github/payloads.js';
import { panel } from '../test/support/panel-script.js';
import { runNode } from '../test/support/product.js';
import { removeTemporaryFolders, TestRepository } from '../test/support/repository.js';
import { AVERAGE, averageFinding } from '../test/support/sample-change.js';
import { startScriptedModel } from '../test/support/scripted-model.js';
import { hasAct, runWorkflow } from './rehearsal/act.js';
import { publishScratchRelease } from './rehearsal/publish.js';
import { PLACEHOLDER, workflowsIn } from './workflows.js';

const MAJOR = `v${VERSION.split('.')[0]}`;
const ACTION = `example/conclave@${MAJOR}`;
const UPLOADER = 'github/codeql-action';

/** Stands in for GitHub's SARIF upload, and prints where the file would be filed. */
const PRINTING_UPLOADER = `name: Upload
description: Prints its inputs.
inputs: { sarif_file: {}, ref: {}, sha: {}, checkout_path: {}, category: {} }
runs:
  using: composite
  steps:
    - shell: bash
      run: test -s "\${{ inputs.sarif_file }}" && echo "Filed at \${{ inputs.ref }} \${{ inputs.sha }}"
`;

function workflowFrom(page: string, holding: string) {
  const { text } = workflowsIn(page).find((each) => each.text.includes(holding))!;
  return text.replace(PLACEHOLDER, ACTION);
}

process.on('exit', removeTemporaryFolders);
if (!hasAct()) {
  console.error(
    'The rehearsal needs "act" on the PATH. conda-forge has it: https://github.com/nektos/act',
  );
  process.exit(2);
}

const released = publishScratchRelease('example/conclave', MAJOR);
console.log(`ok  v${VERSION} and ${MAJOR} are tagged and pushed`);

const workflow = workflowFrom('README.md', PLACEHOLDER);
const withUpload = workflowFrom('docs/action.md', UPLOADER);
const repository = new TestRepository({ 'README.md': 'A project.\n' });
repository.switchTo('feature').commit(AVERAGE);
const github = await FakeGitHub.start({ repository });
const pullRequest = github.openPullRequest({ head: 'feature' });
const model = await startScriptedModel(
  panel({ correctness: [averageFinding({ severity: 'P0' })] }),
);
const uploader = new TestRepository({ 'upload-sarif/action.yml': PRINTING_UPLOADER });
const uploaderRef = /upload-sarif(@\S+)/.exec(withUpload)![1];
const actions = { [ACTION]: released, [UPLOADER + uploaderRef]: uploader.path };

const pushed = (action: string) => ({
  event: 'pull_request',
  payload: pullRequestPayload(github, pullRequest, action),
});
const commented = (body: string) =>
  commentEvent(github, pullRequest, pullRequest.addComment({ body }));
const gate = () => github.statuses.findLast(({ sha }) => sha === pullRequest.headSha)?.state;

async function scene(
  title: string,
  text: string,
  event: Parameters<typeof runWorkflow>[2],
  check: (result: { passed: boolean; log: string }) => void,
) {
  const result = await runWorkflow({ github, model, actions }, text, event);
  try {
    assert.doesNotMatch(result.log, /Building Conclave/, 'A tag must need no build.');
    assert.deepEqual(github.unexpected, []);
    check(result);
  } catch (error) {
    console.error(`${result.log}\nfailed  ${title}`);
    throw error;
  }
  console.log(`ok  ${title}`);
}

const fresh = new TestRepository({ 'README.md': 'Another project.\n' });
await runNode([join(released, 'dist/cli.js'), 'init'], { cwd: fresh.path });
assert.equal(readFileSync(join(fresh.path, '.github/workflows/conclave.yml'), 'utf8'), workflow);
console.log(`ok  the tag's "conclave init" writes the README's workflow, with ${ACTION}`);

await scene(
  'a blocking finding fails the job and the status',
  workflow,
  pushed('opened'),
  ({ passed }) => {
    assert.deepEqual([passed, gate()], [false, 'failure']);
    assert.deepEqual(
      pullRequest.reviewComments.map(({ line }) => line),
      [3],
    );
  },
);

const requestsSoFar = github.requests.length;
await scene(
  'an unrelated comment starts no job',
  workflow,
  commented('Thanks.'),
  ({ passed, log }) => {
    assert.deepEqual([passed, github.requests.length], [true, requestsSoFar]);
    assert.doesNotMatch(log, /example\/conclave/);
  },
);

await scene(
  '/review files its SARIF under the pull request',
  withUpload,
  commented('/review'),
  ({ passed, log }) => {
    assert.deepEqual([passed, pullRequest.reviewComments.length], [true, 1]);
    assert.ok(log.includes(`Filed at refs/pull/1/head ${pullRequest.headSha}`));
  },
);

repository.commit({
  'src/average.js': null,
  'src/sum.js': 'export const sum = (a, b) => a + b;\n',
});
await scene(
  'a push that removes the defect passes',
  workflow,
  pushed('synchronize'),
  ({ passed }) => {
    assert.deepEqual([passed, gate()], [true, 'success']);
  },
);

await Promise.all([github.close(), model.close()]);
