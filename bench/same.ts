import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { BUILD, runNode } from '../test/support/product.js';
import { startScriptedModel } from '../test/support/scripted-model.js';
import { busyPanel } from './busy-panel.js';
import { readCases } from './cases.js';
import { figure, type Section } from './section.js';

/** Times, and the ids that the scripted model gives to look-ups in the order of their arrival. */
const LEFT_OUT = new Set(['milliseconds', 'tool_call_id']);

function show(value: unknown) {
  const isLeftOut = (key: string, field: unknown) =>
    LEFT_OUT.has(key) || (key === 'id' && /^call_\d+_\d+$/.test(String(field)));
  return JSON.stringify(value, (key, field) => (isLeftOut(key, field) ? undefined : field), 1);
}

/** All that a run prints and asks. Requests are sent side by side, so they are sorted. */
export async function recordRun(build: string, commandLine: string[], cwd: string) {
  const model = await startScriptedModel(busyPanel);
  const { code, stdout, stderr } = await runNode(
    [resolve(build, 'cli.js'), ...commandLine, '--format', 'json'],
    { cwd, environment: model.environment },
  ).finally(model.close);
  if (stdout === '' || model.requests.length === 0)
    throw new Error(`${build} reviewed nothing in ${cwd}, with exit code ${code}. ${stderr}`);
  const requests = model.requests.map(({ body }) => show(body)).sort();
  return [show({ code, report: JSON.parse(stdout) }), ...requests, ''].join('\n');
}

/** Names a build by its code and by this benchmark's, so that nothing stale is ever compared. */
function fingerprintOf(build: string) {
  if (!existsSync(join(build, 'cli.js')))
    throw new Error(`${build} holds no cli.js. Name the dist folder of a built checkout.`);
  const files = readdirSync(build, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(?:js|md|wasm)$/.test(name))
    .sort()
    .map((name) => join(build, name));
  const hash = createHash('sha256');
  const own = ['same.ts', 'busy-panel.ts'].map((name) => new URL(name, import.meta.url));
  for (const file of [...files, ...own]) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 12);
}

/** Whether this build and another send the same requests and write the same reports. */
export const same: Section = {
  needs: ['data', 'repositories', 'against'],
  async run(inputs) {
    const { against, keep = join(tmpdir(), `conclave-same-${process.pid}`) } = inputs;
    const [theirs, ours] = [join(keep, fingerprintOf(against)), join(keep, 'latest')];
    for (const folder of [theirs, ours]) mkdirSync(folder, { recursive: true });
    const cases = readCases(inputs);
    let differing = 0;
    for (const { repo, number, base, head, folder } of cases) {
      const name = `${repo.replace('/', '-')}-${number}.txt`;
      const [before, after] = [join(theirs, name), join(ours, name)];
      const record = async (build: string, path: string) =>
        writeFileSync(path, await recordRun(build, ['review', `${base}..${head}`], folder));
      await Promise.all([existsSync(before) || record(against, before), record(BUILD, after)]);
      const isSame = readFileSync(before).equals(readFileSync(after));
      if (!isSame) differing++;
      console.log(`${repo} ${number}: ${isSame ? 'same' : `see diff ${before} ${after}`}`);
    }
    figure('Pull requests', cases.length);
    figure('Those whose requests, report or exit code differ', differing, { most: 0 });
  },
};
