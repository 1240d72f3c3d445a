import { z } from 'zod';
import { readFile, type Tree } from '../git/tree.js';
import { UsageError } from '../support/errors.js';
import { parseYaml } from '../support/parse-yaml.js';
import { extendsSchema } from './extends.js';
import type { Stated } from './merge-settings.js';
import { settingsSchema, type KnownNames, type Settings } from './settings.js';

export const MAX_SETTINGS_BYTES = 2 ** 20;

const SETTINGS_PATH = /^\.github\/conclave\.ya?ml$/i;

export interface SettingsFile {
  name: string;
  text: string;
}

/** One valid file of a chain. */
export interface SettingsLayer {
  name: string;
  stated: Stated;
  /** What `_extends` names, and the file and line where it does. */
  parent: { name: string; place: string } | null;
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

/** What a file may hold: the settings, and where it inherits more from. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- zod derives the type
export function settingsFileSchema(names: KnownNames) {
  return z.strictObject({ _extends: extendsSchema, ...settingsSchema(names).shape });
}

/** A file with a mistake is an error, never the defaults. */
export function readLayer({ name, text }: SettingsFile, names: KnownNames): SettingsLayer {
  const { value, stated, lineOf } = parseYaml(text, settingsFileSchema(names), name);
  const own = Object.entries(stated as Stated).filter(([key]) => key !== '_extends');
  const place = `${name}:${lineOf(['_extends'])}`;
  return {
    name,
    stated: Object.fromEntries(own),
    parent: value._extends === undefined ? null : { name: value._extends, place },
  };
}

/** One file by itself, whatever it extends. With no file, the defaults. */
export function parseSettings(file: SettingsFile | null, names: KnownNames): Settings {
  return settingsSchema(names).parse(file === null ? {} : readLayer(file, names).stated);
}
