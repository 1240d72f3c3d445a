import { z } from 'zod';
import { isGitHubError } from '../github/errors.js';
import type { RepositoryName } from '../github/pull-request.js';
import type { FilePlace, ReadRepositoryFile } from '../github/repository-files.js';
import { UsageError } from '../support/errors.js';
import { readText } from '../support/read-text.js';
import { parseReference } from './extends.js';
import {
  isSettingsPath,
  readLayer,
  type SettingsFile,
  type SettingsLayer,
} from './load-settings.js';
import { mergeSettings, type Stated } from './merge-settings.js';
import { settingsSchema, type KnownNames, type Settings } from './settings.js';

const OWNERS_REPOSITORY = '.github';
const USUAL_PATHS = ['.github/conclave.yml', '.github/conclave.yaml'];
const LONGEST_CHAIN = 10;
const GRANT_ACCESS =
  'To read a private repository, the App must be installed on it, and a token needs "contents: read" there; a workflow\'s own token reads no other private repository.';

/** The repository under review, and the way to the files of others. */
export interface Inheritance {
  repository: RepositoryName;
  readRepositoryFile: ReadRepositoryFile;
}

/**
 * A repository's settings and all that they inherit, the nearest first, by Probot's convention.
 * Unlike Probot, it fails where `_extends` names nothing: going on would drop the owner's gate.
 * `ownPath` is what a reference without a path means, where that is not the usual file.
 */
export async function readLayers(
  own: SettingsFile | null,
  names: KnownNames,
  inheritance: Inheritance,
  ownPath?: string,
): Promise<SettingsLayer[]> {
  const paths = ownPath === undefined || isSettingsPath(ownPath) ? USUAL_PATHS : [ownPath];
  const layers: SettingsLayer[] = [];
  let file = own ?? (await readOwnersFile(inheritance));
  while (file !== null) {
    const layer = readLayer(file, names);
    layers.push(layer);
    file = await readParent(layer, paths, inheritance);
    if (file !== null) checkChain(layers, file.name, layer);
  }
  return layers;
}

/** With no layers, the defaults. */
export function combineLayers(layers: readonly SettingsLayer[], names: KnownNames): Settings {
  const stated = layers.reduceRight<Stated>((base, each) => mergeSettings(base, each.stated), {});
  const result = settingsSchema(names).safeParse(stated);
  if (result.success) return result.data;
  const files = layers.map(({ name }) => name).join(' and ');
  throw new UsageError(
    `The settings of ${files} are not valid together:\n${z.prettifyError(result.error)}\n`,
    'Their lists are joined, so shorten or correct one of them.',
  );
}

async function readOwnersFile(inheritance: Inheritance): Promise<SettingsFile | null> {
  const { owner, repo } = inheritance.repository;
  if (repo.toLowerCase() === OWNERS_REPOSITORY) return null;
  const places = USUAL_PATHS.map((path) => ({ owner, repo: OWNERS_REPOSITORY, path }));
  return readFirst(places, inheritance);
}

async function readParent(
  { parent }: SettingsLayer,
  usualPaths: readonly string[],
  inheritance: Inheritance,
): Promise<SettingsFile | null> {
  const reference = parent && parseReference(parent.name);
  if (!parent || !reference) return null;
  // As in Probot, a bare name belongs to the owner under review, however far along the chain.
  const { owner = inheritance.repository.owner, repo, path } = reference;
  const paths = path === undefined ? usualPaths : [path];
  const places = paths.map((each) => ({ owner, repo, path: each }));
  const file = await readFirst(places, inheritance, parent.place);
  if (file !== null) return file;
  throw new UsageError(
    `${parent.place}: "_extends" names ${owner}/${repo}:${paths[0] ?? ''}, which is not on that repository's default branch, or cannot be seen.`,
    `Correct the name, or give access. ${GRANT_ACCESS}`,
  );
}

/** `namedAt` is the line that asks for the file. Without one, it is merely looked for. */
async function readFirst(
  places: readonly FilePlace[],
  { readRepositoryFile }: Inheritance,
  namedAt?: string,
): Promise<SettingsFile | null> {
  for (const place of places) {
    const name = `${place.owner}/${place.repo}:${place.path}`;
    const action = `read the inherited settings ${name}${namedAt ? ` (named at ${namedAt})` : ''}`;
    const isOptional = namedAt === undefined;
    const content = await readRepositoryFile(place, { action, isOptional }).catch(explainRefusal);
    if (content === 'missing') continue;
    const read = content === 'not-plain' ? {} : readText(content);
    if ('text' in read) return { name, text: String(read.text) };
    throw new UsageError(
      `Could not ${action}: it is a folder, a link, binary or larger than 1 MB.`,
      'Commit it as plain YAML.',
    );
  }
  return null;
}

/** An outage stays what it is, so that the App tries again. */
function explainRefusal(error: unknown): never {
  if (!isGitHubError(error, 'forbidden')) throw error;
  throw new UsageError(error.message, GRANT_ACCESS, { cause: error });
}

function checkChain(layers: readonly SettingsLayer[], next: string, last: SettingsLayer): void {
  const names = layers.map(({ name }) => name);
  const isLoop = names.some((name) => name.toLowerCase() === next.toLowerCase());
  if (!isLoop && names.length < LONGEST_CHAIN) return;
  const fault = isLoop ? 'makes a loop' : `makes a chain of more than ${LONGEST_CHAIN} files`;
  throw new UsageError(
    `${last.parent?.place ?? last.name}: "_extends" ${fault}: ${[...names, next].join(' → ')}.`,
    'Remove it from one of these files.',
  );
}
