import { messageOf } from '../../support/errors.js';

export interface Diagnosis {
  subject: string;
  /** A `note` is something that works as it is, but could do more. */
  state: 'ok' | 'note' | 'broken';
  /** What was found and, unless all is well, how to mend it. */
  text: string;
}

export type Observation = Omit<Diagnosis, 'subject'>;

/** Conclave's errors name their remedy, so whatever a check throws is its diagnosis. */
export async function diagnose(
  subject: string,
  check: () => Promise<Observation>,
): Promise<Diagnosis> {
  try {
    return { subject, ...(await check()) };
  } catch (error) {
    return { subject, state: 'broken', text: messageOf(error) };
  }
}
