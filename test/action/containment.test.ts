import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { runAction } from '../support/action-runner.js';
import { modelFinding } from '../support/panel-script.js';
import { temporaryFolder } from '../support/repository.js';
import { startScenario } from '../support/scenario.js';

function contentsOf(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'))
    .join('\n');
}

/** A folder for the PATH, whose `git` writes down its arguments before it runs. */
function recordingGit() {
  const folder = temporaryFolder();
  const git = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  const script = `#!/bin/sh\necho "$@" >> '${folder}/arguments'\nexec '${git}' "$@"\n`;
  writeFileSync(join(folder, 'git'), script, { mode: 0o755 });
  return folder;
}

describe('the Action', () => {
  it('lets no text of the pull request or the model become a workflow command', async () => {
    const hostile = 'x\n::add-mask::a\r  ::stop-commands::b ##[add-path]c';
    const file = '::debug::##[group]d.js';
    const quote = '::notice::e ##[group]f';
    const finding = modelFinding({ file, quote, title: hostile, why: hostile, fix: hostile });
    const scenario = await startScenario({
      change: { [file]: `${quote}\n` },
      pullRequest: { title: hostile, body: hostile },
      opinions: { correctness: [finding] },
    });
    const { commands, log } = await runAction(scenario, {
      inputs: { 'fail-on': 'P1' },
      environment: { RUNNER_DEBUG: '1' },
    });
    expect(log).toContain('stop-commands');
    expect(log).not.toContain('##[');
    expect(commands.map(({ name }) => name)).toEqual(['error', 'error']);
  });

  it('keeps the token off the disk, and out of arguments, the log and prompts', async () => {
    const scenario = await startScenario();
    const [recorder, scratch] = [recordingGit(), temporaryFolder()];
    // The git cache is removed at the end, so it is read while the panel sits.
    let cache = '';
    scenario.opinions.correctness = () => ((cache = contentsOf(scratch)), []);
    const { code, log, folder } = await runAction(scenario, {
      environment: { PATH: `${recorder}:${process.env.PATH}`, TMPDIR: scratch },
    });

    expect(code).toBe(0);
    expect(cache).toContain('bare = true');
    expect(contentsOf(recorder)).toContain(scenario.github.cloneUrl);
    expect(readdirSync(scratch)).toEqual([]);
    const token = scenario.github.actionsToken;
    const prompts = JSON.stringify(scenario.model.requests);
    const everything = [cache, contentsOf(recorder), contentsOf(folder), log, prompts].join();
    expect(everything).not.toContain(token);
    expect(everything).not.toContain(btoa(`x-access-token:${token}`));
  });

  it("fetches although the runner's git settings hold a stale token", async () => {
    const scenario = await startScenario();
    const settings = join(temporaryFolder(), 'gitconfig');
    const header = 'extraHeader = Authorization: Basic c3RhbGU=';
    writeFileSync(settings, `[http "${scenario.github.serverUrl}/"]\n${header}\n`);
    const environment = { GIT_CONFIG_GLOBAL: settings };
    await runAction(scenario, { environment, inputs: { model: 'none' } });
    expect(scenario.gate()?.state).toBe('success');
  });
});
