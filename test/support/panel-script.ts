import type { Script, ScriptedReply, ScriptedRequest } from './scripted-model.js';

/** The persona that a request for findings is addressed to. */
export function personaOf(request: ScriptedRequest) {
  return /^Your brief: ([\w-]+)$/m.exec(request.text)?.[1] ?? null;
}

/** A finding as a model would write it. */
export function modelFinding(fields: Record<string, unknown> & { file: string; quote: string }) {
  return {
    line: 1,
    title: 'Division by zero on an empty list',
    why: 'An empty list makes the divisor zero, so the result is NaN. Return early for it.',
    severity: 'P1',
    confidence: 0.9,
    fix: null,
    route: 'manual',
    pre_existing: false,
    ...fields,
  };
}

export function findingsReply(findings: unknown[] = [], rest = {}): ScriptedReply {
  return { json: { findings, residual_risks: [], testing_gaps: [], ...rest } };
}

type Opinion = unknown[] | ScriptedReply | ((request: ScriptedRequest) => unknown);

/** The answers to every question but the panel's, where a test does not care about them. */
const NEUTRAL_REPLIES: Record<string, ScriptedReply> = {
  triage: { json: { add: [], drop: [] } },
  edit: { json: { groups: [] } },
  resolution: { json: { findings: [] } },
  rubric: { json: { criteria: ['The change does what was asked.'], scope_limits: [] } },
  completion: { json: { criteria: [], out_of_scope: [] } },
  verdict: { json: { verdict: 'confirmed', reason: 'The code does what the claim says.' } },
};

/**
 * A panel. A key is a persona or the name of another reply schema, and `*` is any other persona.
 * A value is a list of findings, a whole reply, or a function that returns either.
 */
export function panel(opinions: Record<string, Opinion> = {}): Script {
  return async (request) => {
    const persona = personaOf(request);
    const schema = request.schemaName ?? 'findings';
    const opinion =
      schema === 'findings'
        ? (opinions[persona ?? '*'] ?? opinions['*'] ?? [])
        : (opinions[schema] ?? NEUTRAL_REPLIES[schema]);
    const answer: any = typeof opinion === 'function' ? await opinion(request) : opinion;
    return Array.isArray(answer) ? findingsReply(answer) : answer;
  };
}
