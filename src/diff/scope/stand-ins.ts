import { posix } from 'node:path';
import type { ChangedFile } from '../change.js';
import { isAsset, isBehaviour, isData, mayBeCode } from '../file-role.js';
import { MAX_FILE_PATCH_MEGABYTES } from '../parse-patch.js';
import type { Coverage } from './coverage.js';
import { isBulkData } from './guess-origin.js';

const ELSEWHERE = 'its content is stored outside git';
const ENCRYPTED = 'it is encrypted';
/** How the files start that git stores in the place of the real ones. */
const STAND_INS: readonly [RegExp, string][] = [
  [
    /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v\d\n/,
    'its content is stored in Git LFS',
  ],
  [/^(?:\/annex\/objects\/|#\$# git-fat )/, ELSEWHERE],
  [/^(?:\$ANSIBLE_VAULT;|U2FsdGVkX1|age-encryption\.org\/)/, ENCRYPTED],
  [/^-----BEGIN (?:PGP MESSAGE|AGE ENCRYPTED FILE)-----/, ENCRYPTED],
  [/^\{\n\s*"data": "ENC\[/, ENCRYPTED],
];
/** Base64 or hexadecimal where a program should start, as a team's own filter leaves it. */
const ENCODED = /^(?=.*\d)[A-Za-z0-9+/]{40}[A-Za-z0-9+/]*=*\n/;
/** These are ciphertext or keys by name, so nobody takes them for code that was read. */
const SEALED_NAME = /\.(?:gpg|pgp|asc|age|enc|secret|vault|pem|key|crt|p12|pfx|jks)$/i;

export function ignored(reason: string): Coverage {
  return { coverage: 'ignored', reason };
}

export function unreviewed(problem: string): Coverage {
  return { coverage: 'unreviewed', reason: `${problem}; add it to "ignore" if it needs no review` };
}

/**
 * For a file whose real content cannot be shown; null for any other. It is excused only if it is
 * plainly not code. `isWanted` is for a file that the settings ask for by name.
 */
export function judgeUnreadable(file: ChangedFile, isWanted: boolean): Coverage | null {
  const { path, kind, content, status } = file;
  const isNeeded = status !== 'deleted';

  const isMaterial = isAsset(path) || isData(path) || SEALED_NAME.test(path);
  const judge = (isCode: boolean, problem: string, excuse = problem): Coverage =>
    isNeeded && isCode ? unreviewed(problem) : ignored(excuse);

  if (kind === 'oversized') {
    const limit = `${MAX_FILE_PATCH_MEGABYTES} MB`;
    const isCode = (isWanted || mayBeCode(path)) && (isWanted || !isBulkData(path, Infinity));
    return judge(isCode, `its diff is over ${limit}`, `data file over ${limit}`);
  }
  if (content === 'encrypted') return judge(!isMaterial, ENCRYPTED);
  if (content === 'undecodable') return judge(!isMaterial, 'its encoding is undecodable', 'binary');
  if (kind === 'binary') {
    const isCode = content === undefined ? mayBeCode(path) : content === 'program';
    return judge(isCode, 'it is not readable as text', 'binary');
  }

  const start = startOf(file);
  const problem = STAND_INS.find(([pattern]) => pattern.test(start))?.[1];
  if (problem === undefined) {
    return isBehaviour(path) && ENCODED.test(start)
      ? judge(true, 'it is stored encoded or encrypted')
      : null;
  }
  if (problem === ENCRYPTED) return judge(!isMaterial, problem);
  const size = Number(/^size (\d+)$/m.exec(start)?.[1] ?? 0);
  const isSmallSettings = /\.(?:json|xml)$/i.test(path) && !isBulkData(path, size);
  return judge(mayBeCode(path) || isSmallSettings, problem);
}

function startOf({ hunks }: ChangedFile): string {
  const lines = hunks[0]?.lines.filter(({ kind }) => kind !== 'removed') ?? [];
  return lines[0]?.newLine === 1
    ? lines
        .slice(0, 5)
        .map(({ text }) => `${text}\n`)
        .join('')
    : '';
}

/**
 * For a link or submodule behind which code may now lie unread; null for any other file.
 * `isRead` says whether a change at a path would be reviewed.
 */
export function judgeReference(
  file: ChangedFile,
  others: readonly ChangedFile[],
  isRead: (path: string) => boolean,
): Coverage | null {
  if (file.kind !== 'submodule' && file.kind !== 'symlink') return null;
  const replaces =
    file.status !== 'deleted' &&
    ((file.modeChange?.from.startsWith('100') ?? false) ||
      others.some(({ oldPath }) => oldPath.startsWith(`${file.path}/`)));
  if (file.kind === 'submodule') {
    return replaces
      ? unreviewed('a submodule has replaced it, whose code is in another repository')
      : ignored('submodule, whose commits are in another repository');
  }
  const written = startOf({ ...file, hunks: file.hunks.slice(-1) }).trim();
  if (written === '') return null;
  const target = posix.join(posix.dirname(file.path), written);
  const isOutside = posix.isAbsolute(written) || /^\.\.(?:\/|$)/.test(target);
  const isUnread = isOutside
    ? replaces
    : (replaces || isBehaviour(file.path)) && !(isRead(target) && isRead(`${target}/_`));
  return isUnread && !isAsset(file.path)
    ? unreviewed('it links to code that is not reviewed')
    : null;
}
