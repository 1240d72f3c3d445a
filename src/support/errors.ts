/** A failure that Conclave can explain. The message names the cause, then the remedy. */
export class ConclaveError extends Error {
  constructor(problem: string, remedy: string, options?: ErrorOptions) {
    super(`${problem} ${remedy}`.trim(), options);
    this.name = new.target.name;
  }
}

/** Wrong arguments, settings or environment: trying again unchanged cannot help. */
export class UsageError extends ConclaveError {}

/** The message of anything that was thrown, Error or not. */
export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error) {
    return String(error.message);
  }
  return String(error);
}
