export interface Diagnosis {
  subject: string;
  /** A `note` is something that works as it is, but could do more. */
  state: 'ok' | 'note' | 'broken';
  /** What was found and, unless all is well, how to mend it. */
  text: string;
}

export type Observation = Omit<Diagnosis, 'subject'>;
