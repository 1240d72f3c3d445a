import { z } from 'zod';
import type { Finding } from '../../findings/finding.js';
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

const SYSTEM = `A patch is about to be committed to cure one finding of a code review. You wrote \
neither. Judge the patch from the code, which you can read with the tools.

It is sound only if all of these hold:
- It cures the defect that the finding describes, in every case that the finding names.
- Every name that it uses exists and is in scope, and callers and tests still get what they expect.
- It changes nothing else, and keeps what the author intended.

${READING_GUIDE}

reason: one or two sentences.
repaired_fix: if the patch is not sound and other text for exactly the replaced lines would be, \
those whole lines with their indentation and no fence. Otherwise null.`;

export type PatchVerdict = z.output<typeof schema>;

/** One call that knows nothing of earlier rounds. No answer is never taken for approval. */
export async function judgePatch(finding: Finding, reader: Reader): Promise<PatchVerdict> {
  const { title, why, quote, fix, line, endLine } = finding;
  const { values, failure } = await reader.ask({
    role: 'verify',
    persona: 'patch-reviewer',
    system: SYSTEM,
    task: [
      fence('code', await showSurroundings(reader.change, finding)),
      fence('finding', `${title}\n${why}`),
      `The patch replaces lines ${line} to ${endLine}:\n${fence('replaced', quote)}`,
      fix ? `with:\n${fence('patch', fix)}` : 'with nothing.',
    ].join('\n\n'),
    format: FORMAT,
  });
  const reason = `The model gave no judgment. ${failure?.message ?? ''}`.trim();
  return values.at(-1) ?? { reason, is_sound: false, repaired_fix: null };
}
