import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { FakeGitHub } from '../../test/support/github/fake-github.js';
import {
  CLEAN_ENVIRONMENT,
  temporaryFolder,
  TestRepository,
} from '../../test/support/repository.js';
import type { ScriptedModel } from '../../test/support/scripted-model.js';

const QUIET_ACT = { ...CLEAN_ENVIRONMENT, ACT_DISABLE_VERSION_CHECK: '1' };
/** Jobs run on this machine, with no Docker. */
const ON_THE_HOST = [
  '--platform=ubuntu-latest=-self-hosted',
  '--container-daemon-socket=-',
  '--no-cache-server',
];

export interface Stage {
  github: FakeGitHub;
  model: ScriptedModel;
  /** The folder that stands for each `OWNER/REPO@REF`, so that act fetches nothing. */
  actions: Record<string, string>;
}

export function hasAct() {
  const env = { ...QUIET_ACT, HOME: temporaryFolder() };
  return spawnSync('act', ['--version'], { env }).status === 0;
}

/** Runs a workflow for one event, with nothing inherited but the PATH. */
export async function runWorkflow(
  { github, model, actions }: Stage,
  workflow: string,
  { event, payload }: { event: string; payload: unknown },
) {
  const { CONCLAVE_MODEL, CONCLAVE_BASE_URL, CONCLAVE_API_KEY } = model.environment;
  const workspace = new TestRepository({
    '.github/workflows/conclave.yml': workflow
      .replace(/(?<= model: ).*/, CONCLAVE_MODEL)
      // GitHub accepts this key, which act does not know yet.
      .replace(/^ *queue: max\n/m, ''),
  });
  const home = temporaryFolder();
  writeFileSync(join(home, 'event.json'), JSON.stringify(payload));
  const flags = (flag: string, values: Record<string, string>) =>
    Object.entries(values).map(([name, value]) => `--${flag}=${name}=${value}`);
  const commandLine = [
    event,
    `--eventpath=${join(home, 'event.json')}`,
    ...ON_THE_HOST,
    ...flags('local-repository', actions),
    ...flags('secret', { GITHUB_TOKEN: github.actionsToken, CONCLAVE_API_KEY }),
    ...flags('env', {
      GITHUB_REPOSITORY: `${github.owner}/${github.repo}`,
      GITHUB_SERVER_URL: github.serverUrl,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_GRAPHQL_URL: github.graphqlUrl,
      CONCLAVE_BASE_URL,
    }),
  ];
  const act = spawn('act', commandLine, {
    cwd: workspace.path,
    env: { ...QUIET_ACT, HOME: home },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr, [code]] = await Promise.all([
    text(act.stdout),
    text(act.stderr),
    once(act, 'close'),
  ]);
  return { passed: code === 0, log: stdout + stderr };
}
