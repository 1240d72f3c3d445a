import pLimit from 'p-limit';
import type { Failure, ModelSession, Question } from '../../model/question.js';
import type { Batch } from './batches.js';
import type { FindingsReply } from './findings-format.js';

/** The questions about one batch. They differ only in their `task`. */
export interface Sitting {
  batch: Batch;
  questions: Question<FindingsReply>[];
}

/** What one persona made of one batch. */
export interface Opinion {
  persona: string;
  batch: Batch;
  replies: FindingsReply[];
  failure: Failure | null;
}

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
  const opinions = await limit.map(sittings, ({ batch, questions }) =>
    Promise.all(
      questions.map(async (question): Promise<Opinion> => {
        const { values, failure } = await session.ask(question);
        options.onAnswer(question.persona);
        return { persona: question.persona, batch, replies: values, failure };
      }),
    ),
  );
  return opinions.flat();
}
