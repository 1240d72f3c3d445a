import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BUILD, startNode, type Variables } from './product.js';
import { temporaryFolder } from './repository.js';
import { afterTest, type Scenario } from './scenario.js';

export interface ActionOptions {
  /** `pull_request`, with the scenario's `opened` payload, unless given. */
  event?: string;
  payload?: unknown;
  /** Added to the workflow's token and the scripted model. An empty string is a missing secret. */
  inputs?: Record<string, string>;
  environment?: Variables;
  node?: string;
  script?: string;
}

export function runAction(scenario: Scenario, options: ActionOptions = {}) {
  return startAction(scenario, options).result;
}

/** Starts the built Action as a runner does, in an empty workspace. */
export function startAction(scenario: Scenario, options: ActionOptions = {}) {
  const { payload = scenario.payload(), node, script = `${BUILD}/action.js` } = options;
  const folder = temporaryFolder();
  const file = (name: string, content = '') => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const files = {
    GITHUB_EVENT_PATH: file('event.json', JSON.stringify(payload)),
    GITHUB_OUTPUT: file('output'),
    GITHUB_STEP_SUMMARY: file('summary.md'),
  };
  const folders = { RUNNER_TEMP: folder, TMPDIR: folder, HOME: folder };
  const environment = { ...variables(scenario, options), ...files, ...folders };
  const child = startNode([script], {
    node,
    environment: { ...environment, ...options.environment },
  });
  afterTest(() => child.kill('SIGKILL'));
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const result = ended.then(([stdout, stderr, [code]]) => ({
    code: code as number | null,
    log: stdout + stderr,
    commands: commandsIn(`${stdout}\n${stderr}`),
    outputs: outputsIn(readFileSync(files.GITHUB_OUTPUT, 'utf8')),
    jobSummary: readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8'),
    folder,
  }));
  return { child, result };
}

function variables({ github, model }: Scenario, options: ActionOptions): Variables {
  const inputs = {
    'github-token': github.actionsToken,
    model: model.environment.CONCLAVE_MODEL,
    'api-key': model.environment.CONCLAVE_API_KEY,
    'base-url': model.url,
    ...options.inputs,
  };
  return {
    CI: 'true',
    GITHUB_ACTIONS: 'true',
    GITHUB_EVENT_NAME: options.event ?? 'pull_request',
    GITHUB_REPOSITORY: `${github.owner}/${github.repo}`,
    GITHUB_RUN_ID: '9',
    GITHUB_SERVER_URL: github.serverUrl,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_GRAPHQL_URL: github.graphqlUrl,
    ...Object.fromEntries(
      Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]),
    ),
  };
}

/** Every line that a runner would obey, in the current form or the old one. */
function commandsIn(log: string) {
  return log.split(/\r\n?|\n/).flatMap((line) => {
    const match =
      /^\s*::([\w-]+) ?(.*?)::(.*)$/s.exec(line) ?? /##\[([\w-]+) ?(.*?)\](.*)/s.exec(line);
    return match ? { name: match[1]!, properties: match[2]!, message: match[3]! } : [];
  });
}

function outputsIn(file: string): Record<string, string> {
  const entries = file.matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  return Object.fromEntries(Array.from(entries, ([, name, , value]) => [name, value]));
}
