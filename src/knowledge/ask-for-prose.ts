import { z } from 'zod';
import { fence } from '../model/fence.js';
import { strictFormat, type ModelSession } from '../model/question.js';
import { READING_GUIDE } from '../panel/subjects/code-prompt.js';
import type { Lesson } from './lesson.js';

const proseSchema = z.object({
  problem: z.string(),
  symptoms: z.string(),
  what_did_not_work: z.string(),
  solution: z.string(),
  why_it_works: z.string(),
  prevention: z.string(),
});

/** A section is empty where nothing is known. */
export type Prose = z.output<typeof proseSchema>;

const SYSTEM = `A defect was found in review and then fixed. Write the note that will help the next \
engineer to recognise and avoid it: at most three sentences a section, naming the code concerned. \
Use only the record. Leave a section empty where the record says nothing, above all \
what_did_not_work. "suggestion" is what the review proposed, which may not be what was done; "diff" \
may hold unrelated changes.

${READING_GUIDE}`;

/** Null when the model gave no usable answer. `lesson` must be masked. */
export async function askForProse(
  lesson: Lesson,
  session: ModelSession,
  language: string,
): Promise<Prose | null> {
  const { file, title, why, quote, suggestion, reason, diff } = lesson;
  const record = Object.entries({ file, title, why, quote, suggestion, outcome: reason, diff });
  const { values } = await session.ask({
    role: 'review',
    persona: 'learn',
    system: SYSTEM,
    shared: `Write in this language: ${language}.`,
    task: record.flatMap(([name, text]) => (text === '' ? [] : fence(name, text))).join('\n\n'),
    format: strictFormat('note', proseSchema),
  });
  return values.at(-1) ?? null;
}
