import { limitsOf } from '../../config/limits.js';
import type { Models } from '../../model/model.js';
import type { ModelSession } from '../../model/question.js';
import { openSession } from '../../model/session.js';
import type { Persona } from '../../personas/persona.js';
import type { PlanRequest } from '../request.js';
import { isRedTeam } from '../../triage/document-personas.js';

/** A persona, under the name that its findings will carry. */
export interface Seat {
  reviewer: string;
  persona: Persona;
}

/** The personas that one model speaks for. */
export interface Bench {
  session: ModelSession;
  seats: Seat[];
}

export function seatOf(persona: Persona): Seat {
  return { reviewer: persona.name, persona };
}

export function seatPanel(
  personas: readonly Persona[],
  models: Models,
  request: PlanRequest,
): Bench {
  const seats = personas.filter((persona) => !isRedTeam(persona)).map(seatOf);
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

function sessionOf(models: Models, { settings, signal }: PlanRequest): ModelSession {
  return openSession(models, limitsOf(settings), signal);
}
