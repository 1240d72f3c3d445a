import type { Models } from '../../model/model.js';
import type { ModelSession } from '../../model/question.js';
import { openSession } from '../../model/session.js';
import type { Persona } from '../../personas/persona.js';
import type { PlanRequest } from '../request.js';
import { isRedTeam } from './select-personas.js';

/** The personas that one model speaks for, each under the name that its findings will carry. */
export interface Bench {
  session: ModelSession;
  seats: { reviewer: string; persona: Persona }[];
}

export function seatPanel(
  personas: readonly Persona[],
  models: Models,
  request: PlanRequest,
): Bench {
  const seats = personas
    .filter((persona) => !isRedTeam(persona))
    .map((persona) => ({ reviewer: persona.name, persona }));
  return { session: sessionOf(models, request), seats };
}

export function seatRedTeam(personas: readonly Persona[], request: PlanRequest): Bench[] {
  return (request.redTeam?.models ?? []).map((model) => ({
    session: sessionOf({ triage: model, review: model, verify: model }, request),
    seats: personas
      .filter(isRedTeam)
      .map((persona) => ({ reviewer: `${persona.name} (${model.name})`, persona })),
  }));
}

function sessionOf(models: Models, { settings: { budget }, signal }: PlanRequest): ModelSession {
  const { tokens, concurrency, call_seconds: callSeconds, total_seconds: totalSeconds } = budget;
  return openSession(models, { tokens, concurrency, callSeconds, totalSeconds }, signal);
}
