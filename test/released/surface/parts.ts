// How each part of the public surface is read from the built product.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { parse } from 'yaml';
import { panel } from '../../support/panel-script.js';
import { BUILD, conclave, PROJECT, runNode } from '../../support/product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../../support/repository.js';
import { startScriptedModel } from '../../support/scripted-model.js';
import { stored } from '../fixtures.js';
import { OPINIONS } from '../opinions.js';
import { createProject, PLAN } from '../project.js';
import { factsOfHelp } from './command-line.js';
import { factsOfJson, factsOfSchema } from './facts.js';
import { factsOfDeclarations } from './types.js';

const readProjectFile = (name: string) => readFileSync(join(PROJECT, name), 'utf8');

export const PARTS: Record<string, () => Promise<string[]> | string[]> = {
  async package() {
    const { name, bin, exports } = JSON.parse(readProjectFile('package.json'));
    const inBuild = (path: string) => join(BUILD, path.replace(/^\.\/dist/, ''));
    const list = 'console.log(Object.keys(await import(process.argv[1])).join())';
    const { stdout } = await runNode([
      '--input-type=module',
      '-e',
      list,
      inBuild(exports['.'].default),
    ]);
    return [
      `named ${name}`,
      ...Object.keys(bin).map((command) => `installs ${command}`),
      ...Object.keys(exports).map((path) => `exports ${path}`),
      ...stdout
        .trim()
        .split(',')
        .map((value) => `exports ${value}`),
      ...factsOfDeclarations(inBuild(exports['.'].types)),
    ];
  },

  'command line': () => factsOfHelp(),

  settings: () => factsOfSchema('', JSON.parse(readProjectFile('conclave.schema.json'))),

  action() {
    const { inputs, outputs } = parse(readProjectFile('action.yml'));
    const required = Object.keys(inputs).filter((name) => inputs[name].required);
    return [
      `requires [${required}]`,
      ...Object.keys(inputs).map((name) => `input ${name}`),
      ...Object.keys(outputs).map((name) => `output ${name}`),
    ];
  },

  /** Only that the product still names each variable. The tests of its feature show the effect. */
  environment: () =>
    readdirSync(BUILD)
      .filter((name) => name.endsWith('.js'))
      .flatMap(
        (name) => readFileSync(join(BUILD, name), 'utf8').match(/\b[A-Z]+(?:_[A-Z]+)+\b/g) ?? [],
      ),

  async mcp() {
    const client = new Client({ name: 'test', version: '1' });
    const server = { command: process.execPath, args: [`${BUILD}/cli.js`, 'mcp'] };
    const place = { cwd: temporaryFolder(), env: CLEAN_ENVIRONMENT as any };
    await client.connect(new StdioClientTransport({ ...server, ...place }));
    const { tools } = await client.listTools().finally(() => client.close());
    return tools.flatMap(({ name, inputSchema }) => factsOfSchema(name, inputSchema));
  },

  async outputs() {
    const repository = createProject();
    repository.switchTo('main').write({ ...stored('todos').files, ...stored('personas').files });
    const state = temporaryFolder();
    const model = await startScriptedModel(panel(OPINIONS));
    const environment = { ...model.environment, XDG_STATE_HOME: state };
    const place = { cwd: repository.path, environment };
    const facts: string[] = [];
    async function run(label: string, commandLine: string[]) {
      const { code, stdout } = await conclave(commandLine, place);
      const output = JSON.parse(stdout);
      facts.push(`${label} exits with ${code}`, `${label} has version ${output.version}`);
      facts.push(...factsOfJson(output).map((fact) => label + fact));
    }
    const [range, json] = ['main..feature', '--format=json'];
    try {
      await run('review', ['review', range, '--plan', PLAN, json]);
      await run('sarif', ['review', range, '--fail-on=never', '--format=sarif']);
      await run('triage', ['triage', range, json]);
      await run('plans', ['plans', '--fail-on=P1', json]);
      await run('stats', ['stats', '--price=3,0.3,15', json]);
      await run('todos', ['todos', json]);
      await run('personas', ['personas', json]);
      await run('stack', ['stack', range, '--apply', json]);
      await run('no stack', ['stack', 'feature~1..feature', json]);
    } finally {
      await model.close();
    }
    return facts;
  },

  async failures() {
    const model = await startScriptedModel(() => ({ status: 401 }));
    const cwd = createProject().path;
    const [misused, incomplete, doctor] = await Promise.all([
      conclave(['review', '--no-such-flag'], { cwd }),
      conclave(['review', 'HEAD~1..HEAD'], { cwd, environment: model.environment }),
      conclave(['doctor'], { cwd, environment: model.environment }),
    ]).finally(model.close);
    return [
      `wrong usage exits with ${misused.code}`,
      `an incomplete review exits with ${incomplete.code}`,
      `doctor exits with ${doctor.code}`,
      // It has no JSON, so a script reads its first two columns.
      ...Array.from(
        doctor.stdout.matchAll(/^(\w+) +(\w+)/gm),
        ([, state, subject]) => `doctor says ${state} of ${subject}`,
      ),
    ];
  },
};
