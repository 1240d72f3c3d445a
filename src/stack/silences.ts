import { changedLineCount } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import { sumOf } from '../support/collections.js';
import { countOf } from '../support/words.js';
import { weightOf, type Piece } from './piece.js';
import type { StackRequest } from './request.js';
import { locatePaths } from './subsystems.js';

const LARGE_LINES = 400;
const SMALL_LINES = 200;
const FEW_SUBSYSTEMS = 2;
/** A codemod usually comes with a few lines written by hand. */
const CODEMOD_REST = { lines: 20, share: 0.02 };

const HOTFIX = /(?<![a-z])hot[- ]?fix|^\W*(?:emergency|urgent|revert)\b/i;
/** "Fix prototype pollution" is real work, so most of these words count only as a tag. */
const THROWAWAY =
  /\bthrow-?away\b|\b(?:do[ -]not|don'?t)[ -]merge\b|\bproof[ -]of[ -]concept\b|^\W*(?:spike|poc|dnm)\b|(?:^|[[(])(?:spike|poc|prototype|experiment|scratch)(?:$|\s*[\]):/])/i;

/** Why the change is not worth a closer look, or null. No file is read. */
export async function cheapSilence(request: StackRequest): Promise<string | null> {
  const lines = sumOf(request.readable, changedLineCount);
  const size = countOf(lines, 'changed line');
  if (lines <= SMALL_LINES) return `It is small: ${size}.`;
  const { title, commits } = request.change;
  const tags = [title || (commits[0]?.message.split('\n')[0] ?? ''), ...(request.tags ?? [])];
  if (tags.some((tag) => HOTFIX.test(tag)))
    return 'It is a hotfix or a revert, which should land whole.';
  if (tags.some((tag) => THROWAWAY.test(tag))) return 'It is marked as throwaway work.';
  if (lines > LARGE_LINES) return null;
  const count = await countSubsystems(request);
  return count > FEW_SUBSYSTEMS ? null : `It is not large: ${size} in at most two subsystems.`;
}

export function codemodSilence(pieces: readonly Piece[]): string | null {
  const rest = pieces.filter(({ mechanism, role }) => mechanism === null && role !== 'docs');
  const allowance = Math.max(CODEMOD_REST.lines, CODEMOD_REST.share * weightOf(pieces));
  const isCodemod =
    pieces.some(({ mechanism }) => mechanism !== null) &&
    sumOf(rest, ({ lines }) => lines) < allowance;
  return isCodemod ? 'It is one mechanical change, which is as quick to check whole.' : null;
}

/** Tests, documents and settings count with their code, and so add none. */
async function countSubsystems({ change, readable }: StackRequest): Promise<number> {
  const code = readable.filter(({ path }) => ['source', 'migration'].includes(roleOf(path)));
  if (code.length <= FEW_SUBSYSTEMS) return code.length;
  const homeOf = locatePaths(await change.headTree.paths());
  return new Set(code.map(({ path }) => homeOf(path).subsystem)).size;
}
