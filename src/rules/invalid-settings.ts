import { MASK } from '../code/secret-masker.js';
import { findSettingsFile, isSettingsPath, parseSettings } from '../config/load-settings.js';
import type { KnownNames } from '../config/settings.js';
import { textOf, type ChangedFile } from '../diff/change.js';
import type { Tree } from '../git/tree.js';
import { isPersonaPath, withCustomPersonas } from '../personas/custom-personas.js';
import { builtInPersonas, documentPersonas } from '../personas/load-personas.js';
import { UsageError } from '../support/errors.js';
import { checkSignals } from '../triage/describe-selection.js';
import { nearestChangedLine, readHeadLines } from './head-lines.js';
import type { Rule, RuleHit } from './rule.js';

export const invalidSettings: Rule = {
  name: 'invalid-settings',
  description:
    'A mistake in the settings or a custom persona, which would stop every later review.',
  alsoReads: 'everything',
  async check({ headTree }, { files, names }) {
    const changed = files.filter(({ path }) => isSettingsPath(path) || isPersonaPath(path));
    try {
      if (changed.length > 0) await readAsMerged(changed, headTree, names);
      return [];
    } catch (error) {
      if (error instanceof UsageError) return hitFor(error.message, changed);
      throw error;
    }
  },
};

/** Reads the settings and personas as the next review would. A diff file shows only a new one whole. */
async function readAsMerged(changed: ChangedFile[], head: Tree, names: KnownNames): Promise<void> {
  const all = await withCustomPersonas([...builtInPersonas(), ...documentPersonas()], head);
  const personas = all.filter(({ subject }) => subject !== 'document');
  checkSignals(all);
  const edited = changed.filter(({ path, status }) => isSettingsPath(path) && status !== 'deleted');
  const shown = (await readHeadLines(edited, head)).find(({ isWhole }) => isWhole);
  const file =
    (await findSettingsFile(head)) ??
    (shown && { name: shown.file.path, text: textOf(shown.runs.flat()) });
  if (file === undefined) return;
  const text = file.text.replaceAll(MASK, 'masked');
  parseSettings({ ...file, text }, { ...names, personas: personas.map(({ name }) => name) });
}

function hitFor(mistakes: string, changed: readonly ChangedFile[]): RuleHit[] {
  const file = changed.find(({ path }) => mistakes.includes(path)) ?? changed[0];
  const line = file && nearestChangedLine(file, Number(/:(\d+):/.exec(mistakes)?.[1] ?? 1));
  if (file === undefined || line === undefined) return [];
  const title = "Conclave's settings are not valid";
  const why = `Once this is merged, every review stops with this error: ${mistakes}`;
  return [{ file: file.path, lines: [line], severity: 'P0', title, why }];
}
