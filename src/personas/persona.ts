export const FILE_ROLES = ['source', 'test', 'migration', 'manifest', 'config', 'docs'] as const;
export type FileRole = (typeof FILE_ROLES)[number];

export interface Persona {
  name: string;
  description: string;
  /** What it reviews; code, unless it says otherwise. */
  subject?: 'code' | 'document';
  /** The signals that select it. Any one is enough. With none and no `paths`, it always runs. */
  when: string[];
  /** Patterns of changed paths that select it too. */
  paths?: string[];
  /** The kinds of file it reads. */
  reads: FileRole[];
  /** What it hunts, what it leaves alone, and what earns high confidence. */
  brief: string;
  /** The file of a repository's own persona. */
  source?: string;
}
