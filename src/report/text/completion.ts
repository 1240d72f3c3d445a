import { describeCompletion, MARK_NAMES, type Completion, type Criterion } from '../completion.js';
import { lineRange } from '../wording.js';
import { titled, wrap, type Layout } from './layout.js';
import { bulletLines } from './lists.js';

const MARK_COLUMN = Math.max(...Object.values(MARK_NAMES).map((name) => name.length));

export function completionBlocks(completion: Completion | undefined, layout: Layout): string[][] {
  if (completion === undefined) return [];
  const { sources, criteria, outOfScope, notes } = completion;
  const rows = criteria.flatMap((criterion) => criterionLines(criterion, layout));
  const table =
    rows.length > 0 ? [...wrap(`From ${sources.join(', ')}`, layout, '  '), ...rows] : [];
  const strays = outOfScope.map(({ file, work }) => `${file}: ${work}`);
  return [
    titled(`Task completion: ${describeCompletion(completion)}`, table, layout),
    titled('Outside the stated scope', bulletLines(strays, layout), layout),
    titled('Notes on task completion', bulletLines(notes, layout), layout),
  ];
}

function criterionLines({ text, mark, reason, evidence }: Criterion, layout: Layout): string[] {
  const lead = `  ${MARK_NAMES[mark].padEnd(MARK_COLUMN)}  `;
  const grounds = evidence === null ? reason : `${evidence.file}:${lineRange(evidence)}`;
  return [
    ...wrap(text, layout, lead),
    ...wrap(grounds, layout, ' '.repeat(lead.length)).filter(Boolean).map(layout.colours.dim),
  ];
}
