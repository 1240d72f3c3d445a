import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isSettingsPath } from '../config/load-settings.js';
import { parseModelName } from '../model/choice.js';
import { EXAMPLE_MODEL } from '../model/examples.js';
import { messageOf, UsageError } from '../support/errors.js';
import { ACTION_REFERENCE } from '../support/version.js';
import { requireRoot, type Workspace } from './workspace.js';

/** The build copies the templates next to the bundle, so this holds in both places. */
const TEMPLATES = new URL('./templates/', import.meta.url);
const PLACEHOLDER = 'OWNER/conclave@v0';
const MODEL_VALUE = /(?<=model: ).*/;
const WORKFLOW_PATH = '.github/workflows/conclave.yml';
const SETTINGS_PATH = '.github/conclave.yml';

export interface InitFlags {
  model?: string;
  action?: string;
}

/** Writes the workflow and the settings file, and says what was done and what is left to do. */
export async function initRepository(
  flags: InitFlags,
  workspace: Workspace,
): Promise<{ done: string[]; steps: string[] }> {
  const usual = await template('workflow.yml');
  const { model = EXAMPLE_MODEL, action = ACTION_REFERENCE } = flags;
  const provider = model === 'none' ? null : parseModelName(model, '--model').provider;
  const root = await requireRoot(workspace);
  const workflow = usual.replace(PLACEHOLDER, action ?? PLACEHOLDER).replace(MODEL_VALUE, model);
  const existing = await pathsIn(root, ['.github', '.github/workflows']);
  const isWorkflow = (path: string): boolean =>
    /^\.github\/workflows\/conclave\.ya?ml$/i.test(path);
  const done = [
    await create(root, WORKFLOW_PATH, workflow, existing.find(isWorkflow)),
    await create(
      root,
      SETTINGS_PATH,
      await template('settings.yml'),
      existing.find(isSettingsPath),
    ),
  ];
  const steps = [
    action === undefined &&
      `In the workflow, replace ${PLACEHOLDER} with the repository that holds Conclave.`,
    provider === 'openai-compatible' && "In the workflow, give the provider's address as base-url.",
    provider !== null && `Add the key for ${model} as the repository secret CONCLAVE_API_KEY.`,
    'Commit both files to the default branch.',
    'Require the status "conclave" in the rules of that branch.',
  ].filter((step) => step !== false);
  return { done, steps };
}

function template(name: string): Promise<string> {
  return readFile(new URL(name, TEMPLATES), 'utf8');
}

async function pathsIn(root: string, folders: readonly string[]): Promise<string[]> {
  const listings = folders.map(async (folder) =>
    (await readdir(join(root, folder)).catch(() => [])).map((name) => `${folder}/${name}`),
  );
  return (await Promise.all(listings)).flat();
}

/** `twin` is the same file under any of its spellings, if there is one. */
async function create(root: string, path: string, text: string, twin?: string): Promise<string> {
  if (twin !== undefined) return `Kept ${twin}, which exists.`;
  try {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), text, { flag: 'wx' });
    return `Wrote ${path}.`;
  } catch (error) {
    throw new UsageError(
      `Cannot write ${path} (${messageOf(error)}).`,
      'Check the folder and its permissions.',
    );
  }
}
