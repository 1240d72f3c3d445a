import * as core from '@actions/core';
import { z } from 'zod';

/** The runner masks a value wherever it occurs, so `1` or `true` would wreck the log and outputs. */
const SHORTEST_MASKED = 6;

/**
 * Has the runner mask each value of a JSON object of headers, in this step and in later ones. By
 * itself it masks a secret only as a whole.
 */
export function maskHeaders(json: string | undefined): void {
  // A gateway that refuses `Bearer TOKEN` may quote the token alone.
  const forms = valuesIn(json ?? '{}').flatMap((value) => [value, value.replace(/^\w+ +/, '')]);
  for (const form of new Set(forms)) {
    if (form.length >= SHORTEST_MASKED) core.setSecret(form);
  }
}

function valuesIn(json: string): string[] {
  try {
    const headers = z.record(z.string(), z.coerce.string().trim()).parse(JSON.parse(json));
    return Object.values(headers);
  } catch {
    // Whoever reads the model's settings explains the mistake.
    return [];
  }
}
