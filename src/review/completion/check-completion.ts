import { mapLine } from '../../diff/map-line.js';
import type { ModelSession } from '../../model/question.js';
import { openReader, type ReaderInputs } from '../../panel/verify/reader.js';
import type { Completion, Criterion } from '../../report/completion.js';
import type { LastReview } from '../history/history.js';
import type { Reads } from '../material.js';
import { estimateJudging, judgeCriteria, tidy, unjudged } from './judge-criteria.js';
import type { StatedTask } from './read-task.js';
import { isLeftOut, isTaskCompletion, TASK_COMPLETION, type CompletionWishes } from './select.js';
import { askForRubric, estimateRubric, identifyRubric, MOST_CRITERIA } from './write-rubric.js';

type CompletionInputs = ReaderInputs &
  CompletionWishes &
  Reads<'session' | 'personas' | 'task' | 'history' | 'last' | 'scope' | 'change'>;

/** Holds the change against its plans and issues. Undefined where it names none. */
export async function checkCompletion(review: CompletionInputs): Promise<Completion | undefined> {
  const { session, settings } = review;
  const persona = review.personas.find(isTaskCompletion);
  const earlier = carryCompletion(review.last);
  if (session === null || persona === undefined || isLeftOut(review)) return earlier;
  const task = await review.task();
  if (task.problem !== null) return { ...(earlier ?? withoutRubric(task)), problem: task.problem };
  // A note says why something that is linked went unread, which the author must be told.
  if (task.sources.length === 0) return task.notes.length > 0 ? withoutRubric(task) : undefined;

  const kept = keptRubric(task, review);
  if (kept?.isJudged) return { ...kept, problem: null };
  const rubric = kept
    ? { ...kept, notes: task.notes, problem: null }
    : await writeRubric(task, session, review);
  if (rubric.criteria.length === 0) return rubric;
  const reader = await openReader(session, review);
  const diffCharacters = settings.budget.batch_tokens * 4;
  return judgeCriteria(rubric, { persona, reader, diffCharacters }, review);
}

/** The input tokens of each call that `checkCompletion` would make. */
export async function estimateCompletion(review: CompletionInputs): Promise<number[]> {
  const persona = review.personas.find(isTaskCompletion);
  if (persona === undefined || isLeftOut(review)) return [];
  const task = await review.task();
  const kept = keptRubric(task, review);
  if (task.problem !== null || task.sources.length === 0 || kept?.isJudged) return [];
  const judging = estimateJudging(persona, review.settings.budget.batch_tokens, review);
  return kept ? [judging] : [estimateRubric(task.sources), judging];
}

function keptRubric(
  { sources }: StatedTask,
  { history, last }: Reads<'history' | 'last'>,
): Completion | undefined {
  const earlier = carryCompletion(last);
  const isKept = history?.reading !== 'full' && earlier?.rubricId === identifyRubric(sources);
  return isKept ? earlier : undefined;
}

export function completionProblems(completion: Completion | undefined): string[] {
  return completion?.problem ? [`${TASK_COMPLETION} did not finish. ${completion.problem}`] : [];
}

function withoutRubric({ sources, notes }: StatedTask): Completion {
  return {
    sources: sources.map(({ name }) => name),
    rubricId: '',
    scopeLimits: [],
    criteria: [],
    outOfScope: [],
    isJudged: false,
    notes,
    problem: null,
  };
}

async function writeRubric(
  task: StatedTask,
  session: ModelSession,
  { masker, settings }: Reads<'masker' | 'settings'>,
): Promise<Completion> {
  const { values, failure } = await askForRubric(task.sources, settings.language, session);
  if (failure !== null)
    return { ...withoutRubric(task), problem: await masker.mask(failure.message) };
  const tidyAll = async (texts: string[] = []): Promise<string[]> =>
    (await Promise.all(texts.map((text) => tidy(text, masker)))).filter(Boolean);
  const texts = await tidyAll(values.at(-1)?.criteria);
  return {
    ...withoutRubric(task),
    rubricId: identifyRubric(task.sources),
    scopeLimits: (await tidyAll(values.at(-1)?.scope_limits)).slice(0, MOST_CRITERIA),
    criteria: texts.slice(0, MOST_CRITERIA).map((text) => unjudged(text, '')),
    notes: [...task.notes, ...notesOnCount(texts.length)],
  };
}

function notesOnCount(count: number): string[] {
  if (count === 0) return ['The model found nothing to check in what is linked.'];
  return count > MOST_CRITERIA ? [`Only ${MOST_CRITERIA} of ${count} criteria were checked.`] : [];
}

/** The last result as it holds for this head. Once the author changes code, only its rubric does. */
function carryCompletion(last: LastReview | null): Completion | undefined {
  if (last?.completion === undefined || last.isInvalidated) return undefined;
  const { completion, changes } = last;
  if (changes?.authored.length === 0) {
    const criteria = completion.criteria.map((criterion) => follow(criterion, changes));
    return { ...completion, criteria };
  }
  const criteria = completion.criteria.map(({ text }) =>
    unjudged(text, 'Not checked since the last push.'),
  );
  return { ...completion, criteria, outOfScope: [], isJudged: false };
}

function follow(criterion: Criterion, { all }: NonNullable<LastReview['changes']>): Criterion {
  const { evidence } = criterion;
  const delta = all.find(({ oldPath }) => oldPath === evidence?.file);
  if (delta === undefined || evidence?.side !== 'new') return criterion;
  const [line, endLine] = [mapLine(delta, evidence.line), mapLine(delta, evidence.endLine)];
  return { ...criterion, evidence: { ...evidence, file: delta.path, line, endLine } };
}
