import { MASK } from '../code/secret-masker.js';
import { isSettingsPath, parseSettings } from '../config/load-settings.js';
import type { KnownNames } from '../config/settings.js';
import { UsageError } from '../support/errors.js';
import { nearestChangedLine } from './changed-line.js';
import { readHeadLines, textOf } from './head-lines.js';
import type { Rule, RuleHit } from './rule.js';

export const invalidSettings: Rule = {
  name: 'invalid-settings',
  description: 'A mistake in `.github/conclave.yml`, which would stop every later review.',
  alsoReads: 'everything',
  async check({ headTree }, { files, names }) {
    const changed = files.filter(
      ({ path, status }) => isSettingsPath(path) && status !== 'deleted',
    );
    const read = await readHeadLines(changed, headTree);
    return read.flatMap(({ file, runs, isWhole }): RuleHit[] => {
      const mistakes = isWhole ? findMistakes(file.path, textOf(runs.flat()), names) : null;
      if (mistakes === null) return [];
      const line = nearestChangedLine(file, Number(/:(\d+):/.exec(mistakes)?.[1] ?? 1));
      if (line === undefined) return [];
      const title = "Conclave's settings are not valid";
      const why = `Once this is merged, every review stops with this error: ${mistakes}`;
      return [{ file: file.path, lines: [line], severity: 'P0', title, why }];
    });
  },
};

function findMistakes(name: string, text: string, names: KnownNames): string | null {
  try {
    parseSettings({ name, text: text.replaceAll(MASK, 'masked') }, names);
    return null;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
