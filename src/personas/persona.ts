export const FILE_ROLES = ['source', 'test', 'migration', 'manifest', 'config', 'docs'] as const;
export type FileRole = (typeof FILE_ROLES)[number];

export interface Persona {
  name: string;
  description: string;
  /** What it reviews; code, unless it says otherwise. */
  subject?: 'code' | 'document';
  /** The signals that select it. Any one is enough. */
  when: string[];
  /** The kinds of file it reads. */
  reads: FileRole[];
  /** What it hunts, what it leaves alone, and what earns high confidence. */
  brief: string;
}
