import pLimit from 'p-limit';
import type { Failure, ModelSession, Question } from '../../model/question.js';
import type { Batch } from '../../diff/batches.js';
import type { FindingsReply } from './findings-format.js';

/** The questions about one batch. They differ only in their `task`. */
export interface Sitting {
  batch: Batch;
  questions: Question<FindingsReply>[];
  /**
   * The same questions, in the same order, about parts that each make a smaller prompt: within
   * `promptRoom` tokens where that is known. Empty where it cannot be made smaller.
   */
  split?: (promptRoom: number | undefined) => Sitting[];
}

/** What one persona made of one batch. */
export interface Opinion {
  persona: string;
  batch: Batch;
  replies: FindingsReply[];
  failure: Failure | null;
}

/** After this many parts in a row that were too large, the rest are not tried. */
const MOST_MISFITS = 3;

/**
 * Batches start in order, a few at a time. A spent budget then leaves whole files unreviewed
 * rather than every file half reviewed, and a prefix is reused before its cache entry expires.
 */
export async function runPanel(
  sittings: readonly Sitting[],
  session: ModelSession,
  options: { concurrency: number; onAnswer: (persona: string) => void },
): Promise<Opinion[]> {
  const personasPerBatch = sittings[0]?.questions.length ?? 1;
  const limit = pLimit(Math.ceil(options.concurrency / Math.max(1, personasPerBatch)) + 1);
  const opinions = await limit.map(sittings, (sitting) =>
    Promise.all(
      sitting.questions.map(async ({ persona }, index) => {
        const own = await askInParts(sitting, index, session);
        options.onAnswer(persona);
        return own;
      }),
    ),
  );
  return opinions.flat(2);
}

/** Asks one of a sitting's questions, and again in parts for as long as it is too large. */
async function askInParts(
  whole: Sitting,
  index: number,
  session: ModelSession,
): Promise<Opinion[]> {
  const opinions: Opinion[] = [];
  const waiting = [whole];
  let misfits: Failure[] = [];
  for (let sitting = waiting.shift(); sitting !== undefined; sitting = waiting.shift()) {
    const question = sitting.questions[index];
    if (question === undefined) continue;
    const hopeless = misfits[MOST_MISFITS - 1];
    const { values, failure } = hopeless
      ? { values: [], failure: hopeless }
      : await session.ask(question);
    const isTooLarge = failure?.kind === 'too-large';
    const parts = isTooLarge && !hopeless ? (sitting.split?.(failure.promptRoom) ?? []) : [];
    waiting.unshift(...parts);
    if (parts.length > 0 && values.length === 0) continue;
    // What was found before the window ran out is kept, but only the parts vouch for the files.
    const read =
      parts.length > 0 ? { batch: [], failure: null } : { batch: sitting.batch, failure };
    opinions.push({ persona: question.persona, replies: values, ...read });
    // Where the window is known, a part that cannot fit costs no request.
    misfits = read.failure && isTooLarge && !failure.promptRoom ? [...misfits, failure] : [];
  }
  return opinions;
}
