import { countOf } from '../../support/words.js';
import { describeProvenance } from '../provenance.js';
import type { TriagePreview } from '../report.js';
import { budgetWarning, describeEstimate, filesWith } from '../wording.js';
import { joinParagraphs, layoutFor, titled, wrap, type TextOptions } from './layout.js';
import { choiceLines, fileLines } from './lists.js';

export function renderTriageText(preview: TriagePreview, options: TextOptions): string {
  const layout = layoutFor(options);
  const { selected, skipped } = preview.triage;
  const warning = budgetWarning(preview);
  return joinParagraphs([
    [
      layout.colours.bold(`Conclave triage: ${countOf(selected.length, 'reviewer')} would run`),
      ...wrap(`${preview.subject} · ${countOf(preview.files.length, 'changed file')}`, layout),
      ...describeProvenance(preview).flatMap((line) => wrap(line, layout)),
    ],
    titled('Would run', choiceLines(selected, layout), layout),
    titled('Skipped', choiceLines(skipped, layout), layout),
    titled('Ignored', fileLines(filesWith(preview.files, 'ignored'), layout), layout),
    wrap(describeEstimate(preview), layout),
    warning === null ? [] : wrap(warning, layout).map(layout.colours.yellow),
  ]);
}
