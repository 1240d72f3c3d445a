import { readFile, type Tree } from '../git/tree.js';
import { UsageError } from '../support/errors.js';
import { parseYaml } from '../support/parse-yaml.js';
import { settingsSchema, type KnownNames, type Settings } from './settings.js';

export const MAX_SETTINGS_BYTES = 2 ** 20;

const SETTINGS_PATH = /^\.github\/conclave\.ya?ml$/i;

export interface SettingsFile {
  name: string;
  text: string;
}

export function isSettingsPath(path: string): boolean {
  return SETTINGS_PATH.test(path);
}

/** The repository's settings file, or the one at `namedPath`. Only the usual one may be absent. */
export async function findSettingsFile(
  tree: Tree,
  namedPath?: string,
): Promise<SettingsFile | null> {
  const [name, second] =
    namedPath === undefined
      ? (await tree.paths()).filter(isSettingsPath)
      : [namedPath.replace(/^\.?\//, '')];
  if (name === undefined) return null;
  if (second !== undefined) {
    throw new UsageError(`Both ${name} and ${second} exist.`, 'Keep one of them.');
  }
  const text = await readFile(tree, name, MAX_SETTINGS_BYTES);
  if (text === null) {
    throw new UsageError(
      `${name} is missing from the base branch, or is a link, binary or larger than 1 MB.`,
      'Settings are read from the base branch: commit the file there as plain YAML.',
    );
  }
  return { name, text };
}

/** With no file, the defaults. A file with a mistake is an error, never the defaults. */
export function parseSettings(file: SettingsFile | null, names: KnownNames): Settings {
  const schema = settingsSchema(names);
  return file === null ? schema.parse({}) : parseYaml(file.text, schema, file.name);
}
