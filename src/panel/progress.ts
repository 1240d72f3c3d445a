export type Progress =
  | { stage: 'triage' }
  | { stage: 'panel'; answered: number; total: number; waitingFor: string[] }
  | { stage: 'verify'; answered: number; total: number };
