import type { ModelSession } from '../../model/question.js';
import type { Completion } from '../../report/completion.js';
import type { Gathered } from '../gather.js';
import type { ReviewRequest } from '../request.js';
import { openReader } from '../../panel/verify/reader.js';
import { carryCompletion } from './carry-completion.js';
import { estimateJudging, judgeCriteria, unjudged } from './judge-criteria.js';
import type { StatedTask } from './read-task.js';
import { isLeftOut, sitsApart, TASK_COMPLETION } from './select.js';
import { tidy } from './tidy.js';
import { askForRubric, estimateRubric, identifyRubric, MOST_CRITERIA } from './write-rubric.js';

/** Holds the change against its plans and issues. Undefined where it names none. */
export async function checkCompletion(
  request: ReviewRequest,
  gathered: Gathered,
): Promise<Completion | undefined> {
  const { session, settings } = request;
  const persona = request.personas.find(sitsApart);
  const earlier = carryCompletion(gathered.last);
  if (session === null || persona === undefined || isLeftOut(request)) return earlier;
  const task = await gathered.task();
  if (task.problem !== null) return { ...(earlier ?? withoutRubric(task)), problem: task.problem };
  if (task.sources.length === 0) return undefined;

  const kept = keptRubric(task, request, gathered);
  if (kept?.isJudged) return { ...kept, problem: null };
  const rubric = kept
    ? { ...kept, notes: task.notes, problem: null }
    : await writeRubric(task, request, session, gathered);
  if (rubric.criteria.length === 0) return rubric;
  const reader = await openReader(request, session, gathered);
  const diffCharacters = settings.budget.batch_tokens * 4;
  return judgeCriteria(rubric, { persona, reader, diffCharacters }, gathered);
}

/** The input tokens of each call that `checkCompletion` would make. */
export async function estimateCompletion(
  request: ReviewRequest,
  gathered: Gathered,
): Promise<number[]> {
  const persona = request.personas.find(sitsApart);
  if (persona === undefined || isLeftOut(request)) return [];
  const task = await gathered.task();
  const kept = keptRubric(task, request, gathered);
  if (task.problem !== null || task.sources.length === 0 || kept?.isJudged) return [];
  const judging = estimateJudging(persona, request.settings.budget.batch_tokens, gathered);
  return kept ? [judging] : [estimateRubric(task.sources), judging];
}

function keptRubric(
  { sources }: StatedTask,
  { history }: ReviewRequest,
  { last }: Gathered,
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
  request: ReviewRequest,
  session: ModelSession,
  { masker }: Gathered,
): Promise<Completion> {
  const { values, failure } = await askForRubric(task.sources, request, session);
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
