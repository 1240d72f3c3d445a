import type { Persona } from '../../personas/persona.js';
import type { Triage } from '../../report/report.js';
import { isExcluded } from '../../triage/code-personas.js';
import type { Reads } from '../material.js';
import { showSources } from './read-task.js';

export const TASK_COMPLETION = 'task-completion';
const SIGNAL = 'stated-task';

/** It asks questions of its own, so it is not on the panel that looks for defects. */
export function isTaskCompletion({ name }: Persona): boolean {
  return name === TASK_COMPLETION;
}

export type CompletionWishes = Reads<'settings' | 'only' | 'skip' | 'paths' | 'plan'>;

export function isLeftOut(wishes: CompletionWishes): boolean {
  const { settings, only = [], skip = [], paths, plan } = wishes;
  // A part of a change cannot be expected to do all that the change links.
  if (paths && !plan && !only.includes(TASK_COMPLETION)) return true;
  if (settings.depth === 'quick' && only.length === 0) return true;
  return isExcluded(TASK_COMPLETION, { ...settings.personas, only, skip });
}

/** A repository's own persona may wait for the same signal. It joins the panel, with the sources. */
export async function briefOnTask({
  personas,
  task,
}: Reads<'personas' | 'task'>): Promise<[string, string][]> {
  if (!personas.some((persona) => !isTaskCompletion(persona) && persona.when.includes(SIGNAL)))
    return [];
  const { sources } = await task();
  return sources.length > 0 ? [[SIGNAL, showSources(sources)]] : [];
}

/** Lists the persona as selected or skipped, with the reason. */
export async function withCompletionChoice(
  { selected, skipped }: Triage,
  review: CompletionWishes & Reads<'personas' | 'task' | 'plan'>,
): Promise<Triage> {
  if (!review.personas.some(isTaskCompletion)) return { selected, skipped };
  const skip = (reason: string): Triage => ({
    selected,
    skipped: [...skipped, { persona: TASK_COMPLETION, reason }],
  });
  if (isLeftOut(review)) {
    const isOff = review.settings.personas.never.includes(TASK_COMPLETION);
    return skip(isOff ? 'turned off in the settings' : 'left out of this run');
  }
  const { sources, notes, problem } = await review.task();
  if (sources.length === 0) {
    const absence = 'nothing here links a plan, or an issue with acceptance criteria';
    return skip(problem ?? (notes.join(' ') || absence));
  }
  const names = sources.map(({ name }) => name).join(', ');
  const reason = review.plan ? `asked to check against ${names}` : `links ${names}`;
  return { selected: [...selected, { persona: TASK_COMPLETION, reason }], skipped };
}
