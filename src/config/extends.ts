import { z } from 'zod';

/** What `_extends` names. Probot's forms: `repo` or `owner/repo`, either with `:path`. */
export interface Reference {
  owner: string | undefined;
  repo: string;
  path: string | undefined;
}

const REFERENCE = /^(?:([a-z\d][\w-]*)\/)?([\w.-]+)(?::\/?([\w./-]+\.ya?ml))?$/i;
const DOTS = /(?:^|[/:])\.\.?(?:[/:]|$)/;

export function parseReference(text: string): Reference | null {
  const plain = text.replace(':./', ':');
  const [, owner, repo, path] = REFERENCE.exec(plain) ?? [];
  return repo === undefined || DOTS.test(plain) ? null : { owner, repo, path };
}

export const extendsSchema = z
  .string()
  .trim()
  .max(500)
  .refine(
    (text) => parseReference(text) !== null,
    'Write REPO, OWNER/REPO or OWNER/REPO:PATH.yml, such as ".github".',
  )
  .optional()
  .describe('Settings to inherit: `repo` or `owner/repo`, with `:path` for another file.');
