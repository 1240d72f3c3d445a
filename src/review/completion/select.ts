import type { Persona } from '../../personas/persona.js';
import type { Triage } from '../../report/report.js';
import type { Gathered } from '../gather.js';
import type { ReviewRequest } from '../request.js';
import { isExcluded } from '../../triage/code-personas.js';
import { showSources } from './read-task.js';

export const TASK_COMPLETION = 'task-completion';
const SIGNAL = 'stated-task';

/** It asks questions of its own, so it takes no seat on the panel that looks for defects. */
export function sitsApart({ name }: Persona): boolean {
  return name === TASK_COMPLETION;
}

export function isLeftOut({ settings, only = [], skip = [] }: ReviewRequest): boolean {
  return isExcluded(TASK_COMPLETION, { ...settings.personas, only, skip });
}

/** A repository's own persona may wait for the same signal. It sits on the panel, with the sources. */
export async function briefOnTask(
  { personas }: ReviewRequest,
  task: Gathered['task'],
): Promise<[string, string][]> {
  if (!personas.some((persona) => !sitsApart(persona) && persona.when.includes(SIGNAL))) return [];
  const { sources } = await task();
  return sources.length > 0 ? [[SIGNAL, showSources(sources)]] : [];
}

/** Lists the persona as selected or skipped, with the reason. */
export async function withCompletionChoice(
  { selected, skipped }: Triage,
  request: ReviewRequest,
  gathered: Gathered,
): Promise<Triage> {
  if (!request.personas.some(sitsApart)) return { selected, skipped };
  const skip = (reason: string): Triage => ({
    selected,
    skipped: [...skipped, { persona: TASK_COMPLETION, reason }],
  });
  if (isLeftOut(request)) {
    const isOff = request.settings.personas.never.includes(TASK_COMPLETION);
    return skip(isOff ? 'turned off in the settings' : 'left out of this run');
  }
  const { sources, notes, problem } = await gathered.task();
  if (sources.length === 0) {
    const absence = 'nothing here links a plan, or an issue with acceptance criteria';
    return skip(problem ?? (notes.join(' ') || absence));
  }
  const names = sources.map(({ name }) => name).join(', ');
  const reason = request.plan ? `asked to check against ${names}` : `links ${names}`;
  return { selected: [...selected, { persona: TASK_COMPLETION, reason }], skipped };
}
