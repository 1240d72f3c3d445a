import pLimit from 'p-limit';
import type { Settings } from '../../config/settings.js';
import type { Batch } from '../../diff/batches.js';
import type { Failure, ModelSession } from '../../model/question.js';
import { groupBy, unique } from '../../support/collections.js';
import { listSome } from '../../support/words.js';
import type { Progress } from '../progress.js';
import type { BatchQuestions, Subject } from '../subject.js';
import type { FindingsReply } from './findings-format.js';

/** What one persona made of one batch. */
export interface PersonaAnswer {
  persona: string;
  batch: Batch;
  replies: FindingsReply[];
  failure: Failure | null;
}

export interface Asking {
  /** Null where there is no model, and so nobody to ask. */
  session: ModelSession | null;
  settings: Settings;
  onProgress?: (progress: Progress) => void;
}

/** After this many parts in a row that were too large, the rest are not tried. */
const MOST_MISFITS = 3;

/**
 * Batches start in order, a few at a time. A spent budget then leaves whole files unreviewed
 * rather than every file half reviewed, and a prefix is reused before its cache entry expires.
 */
export async function askPersonas(
  { batches }: Subject,
  { session, settings, onProgress }: Asking,
): Promise<PersonaAnswer[]> {
  if (session === null) return [];
  const onAnswer = trackProgress(batches, onProgress);
  const personasPerBatch = batches[0]?.questions.length ?? 1;
  const limit = pLimit(Math.ceil(settings.budget.concurrency / Math.max(1, personasPerBatch)) + 1);
  const askRound = async (
    round: BatchQuestions,
    earlier: PersonaAnswer[],
  ): Promise<PersonaAnswer[]> => {
    const asked = round.questions.map(async ({ persona }, index) => {
      const own = await askInParts(round, index, session);
      onAnswer(persona);
      return own;
    });
    const answers = [...earlier, ...(await Promise.all(asked)).flat()];
    const found = answers.flatMap(({ replies }) => replies).flatMap(({ findings }) => findings);
    // A batch that is unreviewed already would stay so.
    const goesOn = answers.every(({ failure }) => failure === null);
    return goesOn && round.followUp ? askRound(round.followUp(found), answers) : answers;
  };
  return (await limit.map(batches, (batch) => askRound(batch, []))).flat();
}

/** Every question of a batch, as far as it can be known before any is answered. */
export function questionsOf({ questions, followUp }: BatchQuestions): BatchQuestions['questions'] {
  return [...questions, ...(followUp ? questionsOf(followUp([])) : [])];
}

function trackProgress(
  batches: readonly BatchQuestions[],
  onProgress: Asking['onProgress'],
): (persona: string) => void {
  const waiting = batches.flatMap(questionsOf).map(({ persona }) => persona);
  const total = waiting.length;
  const report = (): void => {
    const answered = total - waiting.length;
    onProgress?.({ stage: 'panel', answered, total, waitingFor: unique(waiting) });
  };
  if (total > 0) report();
  return (persona) => {
    waiting.splice(waiting.indexOf(persona), 1);
    report();
  };
}

/** Asks one of a batch's questions, and again in parts for as long as it is too large. */
async function askInParts(
  whole: BatchQuestions,
  index: number,
  session: ModelSession,
): Promise<PersonaAnswer[]> {
  const answers: PersonaAnswer[] = [];
  const waiting = [whole];
  let misfits: Failure[] = [];
  for (let part = waiting.shift(); part !== undefined; part = waiting.shift()) {
    const question = part.questions[index];
    if (question === undefined) continue;
    const hopeless = misfits[MOST_MISFITS - 1];
    const { values, failure } = hopeless
      ? { values: [], failure: hopeless }
      : await session.ask(question);
    const isTooLarge = failure?.kind === 'too-large';
    const parts = isTooLarge && !hopeless ? (part.split?.(failure.promptRoom) ?? []) : [];
    waiting.unshift(...parts);
    if (parts.length > 0 && values.length === 0) continue;
    // What was found before the window ran out is kept, but only the parts vouch for the files.
    const read = parts.length > 0 ? { batch: [], failure: null } : { batch: part.batch, failure };
    answers.push({ persona: question.persona, replies: values, ...read });
    // Where the window is known, a part that cannot fit costs no request.
    misfits = read.failure && isTooLarge && !failure.promptRoom ? [...misfits, failure] : [];
  }
  return answers;
}

export function describeFailures(answers: readonly PersonaAnswer[]): string[] {
  const failed = answers.flatMap(({ persona, failure }) => (failure ? { persona, failure } : []));
  // The budget's message names the size of each request, but they all have one cause.
  const byCause = groupBy(failed, ({ failure }) =>
    failure.kind === 'budget' ? failure.kind : failure.message,
  );
  return [...byCause.values()].map((group) => {
    const personas = listSome(unique(group.map(({ persona }) => persona)), 4);
    return `${personas} did not finish. ${group[0]?.failure.message ?? ''}`;
  });
}
