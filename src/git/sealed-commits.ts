import { digest } from '../support/digest.js';
import { readCommitObjects, type CommitObject } from './commit-history.js';
import type { Git } from './git.js';

const SEAL = /Conclave-Seal: (\w+)\n$/;

interface CommitDraft extends Omit<CommitObject, 'message'> {
  /** Paragraphs, without a line end after the last. */
  text: string;
  /** Such as `Co-authored-by: Name <address>`. */
  trailers: readonly string[];
}

/**
 * The same draft always gives the same id: no clock, setting or signing key has a say. The last
 * trailer is a digest of the rest, so an amended, reworded or rebased commit no longer matches it.
 */
export function writeSealedCommit(git: Git, draft: CommitDraft): Promise<string> {
  const { tree, parents, author, date, text, trailers } = draft;
  const message = [text, '', ...trailers, ''].join('\n').replaceAll('\0', '');
  const rows = [
    `tree ${tree}`,
    ...parents.map((parent) => `parent ${parent}`),
    `author ${author} ${date}`,
    `committer ${author} ${date}`,
    '',
    `${message}Conclave-Seal: ${sealOf({ ...draft, message })}\n`,
  ];
  return git.text(['hash-object', '-t', 'commit', '-w', '--stdin'], { input: rows.join('\n') });
}

/** Whether a commit is as Conclave wrote it, so that replacing it loses nobody's work. */
export async function isSealed(git: Git, id: string): Promise<boolean> {
  const commit = (await readCommitObjects(git, [id])).get(id);
  if (commit === undefined) return false;
  const message = commit.message.replace(SEAL, '');
  return SEAL.exec(commit.message)?.[1] === sealOf({ ...commit, message });
}

function sealOf({ tree, parents, author, date, message }: CommitObject): string {
  return digest([tree, ...parents, author, date, message].join('\n'), 16);
}
