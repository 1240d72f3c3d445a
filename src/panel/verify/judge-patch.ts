import { z } from 'zod';
import { showPath } from '../../diff/show-diff.js';
import { editsOf } from '../../findings/edits.js';
import type { Edit, Finding } from '../../findings/finding.js';
import { showSurroundings } from '../../lookup/surroundings.js';
import { fence } from '../../model/fence.js';
import { strictFormat } from '../../model/question.js';
import { READING_GUIDE } from '../subjects/code-prompt.js';
import type { Reader } from './reader.js';

const schema = z.object({
  reason: z.string(),
  is_sound: z.boolean(),
  repaired_fix: z.string().nullable(),
});
const FORMAT = strictFormat('patch_review', schema);

/** Lines shown on each side of a further edit. */
const EDIT_MARGIN = 12;

const SYSTEM = `A patch is about to be committed to cure one finding of a code review. You wrote \
neither. Judge the patch from the code, which you can read with the tools.

It is sound only if all of these hold:
- It cures the defect that the finding describes, in every case that the finding names.
- Every name that it uses exists and is in scope, and callers and tests still get what they expect.
- It changes nothing else, and keeps what the author intended.

${READING_GUIDE}

reason: one or two sentences.
repaired_fix: if the patch is not sound and other text for exactly the lines that it replaces first would make it so, \
those whole lines with their indentation and no fence. Otherwise null.`;

export type PatchVerdict = z.output<typeof schema>;

/** One call that knows nothing of earlier rounds. No answer is never taken for approval. */
export async function judgePatch(finding: Finding, reader: Reader): Promise<PatchVerdict> {
  const { title, why } = finding;
  const edits = editsOf(finding);
  const { values, failure } = await reader.ask({
    role: 'verify',
    persona: 'patch-reviewer',
    system: SYSTEM,
    task: [
      fence('code', await showCode(finding, reader)),
      fence('finding', `${title}\n${why}`),
      ...edits.map((edit, index) => describeEdit(edit, index === 0 ? 'The patch' : 'It also')),
    ].join('\n\n'),
    format: FORMAT,
  });
  const reason = `The model gave no judgment. ${failure?.message ?? ''}`.trim();
  return values.at(-1) ?? { reason, is_sound: false, repaired_fix: null };
}

async function showCode(finding: Finding, { change }: Reader): Promise<string> {
  const further = (finding.edits ?? []).map((edit) =>
    showSurroundings(change, { ...edit, side: 'new' }, EDIT_MARGIN),
  );
  return (await Promise.all([showSurroundings(change, finding), ...further])).join('\n\n');
}

function describeEdit({ file, line, endLine, quote, fix }: Edit, subject: string): string {
  return [
    `${subject} replaces lines ${line} to ${endLine} of ${showPath(file)}:\n${fence('replaced', quote)}`,
    fix ? `with:\n${fence('patch', fix)}` : 'with nothing.',
  ].join('\n\n');
}
