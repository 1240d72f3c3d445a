/** A changed file, and a few words on it. */
export interface FileRemark {
  file: string;
  why: string;
}

/** What a person needs before reading a change. It is no part of the verdict or the gate. */
export interface Overview {
  source: 'model' | 'code';
  /** Of the changed lines that it describes. */
  digest: string;
  purpose: string;
  risks: FileRemark[];
  readingOrder: FileRemark[];
  /** The changed files that `readingOrder` leaves out. */
  otherFiles: number;
  /** What it had to do without. */
  note: string | null;
}
