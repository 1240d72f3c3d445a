import { combineLayers, readLayers, type Inheritance } from '../config/inherit-settings.js';
import { limitsOf } from '../config/limits.js';
import { findSettingsFile, readLayer, type SettingsFile } from '../config/load-settings.js';
import type { Depth, FailOn, KnownNames, Settings } from '../config/settings.js';
import type { Change } from '../diff/change.js';
import type { Tree } from '../git/tree.js';
import type { ModelAccess } from '../model/access.js';
import type { ModelSession } from '../model/question.js';
import { openSession } from '../model/session.js';
import type { Progress } from '../panel/progress.js';
import { withCustomPersonas } from '../personas/custom-personas.js';
import { builtInPersonas, documentPersonas } from '../personas/load-personas.js';
import type { Persona } from '../personas/persona.js';
import type { SettingsOrigin } from '../report/provenance.js';
import type { TaskSource, Tracker } from '../review/completion/read-task.js';
import type { ReviewRequest } from '../review/request.js';
import { RULES } from '../rules/run-rules.js';
import { UsageError } from '../support/errors.js';
import { suggestChoice } from '../support/nearest.js';
import { dateToday } from '../support/words.js';
import { checkSignals } from '../triage/describe-selection.js';

/** What the operator decides, as opposed to the repository. */
export interface ReviewOptions {
  access: ModelAccess;
  /** Settings to use in place of the repository's usual file: a path in it, or a file's text. */
  settingsFile?: string | SettingsFile;
  failOn?: FailOn;
  depth?: Depth;
  only?: readonly string[];
  skip?: readonly string[];
  plan?: TaskSource | undefined;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** How a repository wants to be reviewed, from a tree that the change's author cannot edit. */
export interface Policy {
  trusted: Tree;
  trustedUrl?: string;
  tracker?: Tracker;
  settings: Settings;
  settingsOrigin: SettingsOrigin;
  personas: readonly Persona[];
  documentPersonas: readonly Persona[];
}

export function knownNames(personas: readonly Persona[]): KnownNames {
  return { personas: personas.map(({ name }) => name), rules: RULES.map(({ name }) => name) };
}

/** Without `inheritance` nothing is inherited, and the origin says what was left out. */
export async function readPolicy(
  trusted: Tree,
  { settingsFile, failOn, depth }: Pick<ReviewOptions, 'settingsFile' | 'failOn' | 'depth'> = {},
  inheritance?: Inheritance,
): Promise<Policy> {
  const all = await withCustomPersonas([...builtInPersonas(), ...documentPersonas()], trusted);
  const personas = all.filter(({ subject }) => subject !== 'document');
  checkSignals(all);
  const file =
    typeof settingsFile === 'object' ? settingsFile : await findSettingsFile(trusted, settingsFile);
  const names = knownNames(personas);
  const ownPath = typeof settingsFile === 'string' ? file?.name : undefined;
  const layers = inheritance
    ? await readLayers(file, names, inheritance, ownPath)
    : [file ?? []].flat().map((each) => readLayer(each, names));
  const settings = combineLayers(layers, names);
  const notApplied = layers.at(-1)?.parent?.name;
  const gate = { ...settings.gate, fail_on: failOn ?? settings.gate.fail_on };
  const forDocuments = all.filter(({ subject }) => subject === 'document');
  return {
    trusted,
    personas,
    documentPersonas: forDocuments,
    settingsOrigin: { files: layers.map(({ name }) => name), ...(notApplied && { notApplied }) },
    settings: { ...settings, gate, depth: depth ?? settings.depth },
  };
}

export function prepareReview(
  change: Change,
  policy: Policy,
  options: ReviewOptions,
): ReviewRequest {
  const { access, only = [], skip = [], onProgress } = options;
  checkPersonaNames([...only, ...skip], policy.personas);
  return {
    ...policy,
    change,
    session: sessionFor(policy, options),
    missingModel: access.missing,
    secretValues: access.secretValues,
    today: dateToday(),
    only,
    skip,
    plan: options.plan,
    onProgress,
  };
}

export function sessionFor(policy: Policy, { access, signal }: ReviewOptions): ModelSession | null {
  return access.models && openSession(access.models, limitsOf(policy.settings), signal);
}

export function checkPersonaNames(names: readonly string[], personas: readonly Persona[]): void {
  const known = personas.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`There is no persona named "${unknown}".`, suggestChoice(unknown, known));
  }
}

/** Names as people list them: `a,b`, `a, b` or `a b`. */
export function splitNames(list: string): string[] {
  return list
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
}
