import { uniqueBy } from '../support/collections.js';
import type { Git } from './git.js';

const USUAL_NAMES = ['main', 'master', 'trunk', 'develop', 'development', 'mainline'];

interface Branch {
  /** As people write it: `main` or `upstream/main`. */
  name: string;
  /** Without the remote. */
  ownName: string;
  remote: string | null;
  commit: string;
  isCheckedOut: boolean;
}

/** The branches of a repository, and which of them work is merged into. */
export class Branches {
  private constructor(
    private readonly git: Git,
    private readonly all: readonly Branch[],
    /** What each remote's `HEAD` names, `origin` first. */
    private readonly declared: readonly string[],
    private readonly configured: string | null,
  ) {}

  static async read(git: Git): Promise<Branches> {
    const format = '--format=%(refname)%00%(objectname)%00%(HEAD)%00%(symref:lstrip=3)';
    const [listing, configured] = await Promise.all([
      git.text(['for-each-ref', format, 'refs/remotes', 'refs/heads']),
      git.textOrNull(['config', 'init.defaultBranch']),
    ]);
    const rows = listing
      .split('\n')
      .filter(Boolean)
      .map(parseRow)
      .sort((first, second) => rankOf(first.branch) - rankOf(second.branch));
    const all = rows.filter(({ target }) => target === '').map(({ branch }) => branch);
    const declared = rows
      .filter(({ branch, target }) => branch.remote !== null && target !== '')
      .map(({ target }) => target);
    return new Branches(git, all, declared, configured);
  }

  get checkedOut(): Branch | undefined {
    return this.all.find(({ isCheckedOut }) => isCheckedOut);
  }

  get default(): Branch | undefined {
    return this.bases()[0];
  }

  find(name: string): Branch | undefined {
    const short = name.replace(/^(?:refs\/)?(?:heads|remotes)\//, '');
    return this.all.find((branch) => branch.name === short);
  }

  /** Whether it is the default branch, here or on any remote. */
  isDefault(branch: Branch | undefined): boolean {
    const names = [this.default?.ownName, ...this.declared];
    return branch !== undefined && names.includes(branch.ownName);
  }

  /**
   * The base that lacks the fewest commits of `heads`, so that nobody else's are reviewed.
   * Without uncommitted work, a side branch that has them all would leave nothing to review.
   */
  async nearestBase(heads: readonly string[], isClean: boolean): Promise<Branch | undefined> {
    const { checkedOut } = this;
    const isPublished = (branch: Branch): boolean =>
      branch === this.default || (branch.remote !== null && this.isDefault(branch));
    const eligible = this.bases().filter(
      (branch) => isPublished(branch) || branch.ownName !== checkedOut?.ownName,
    );
    const candidates = uniqueBy(eligible, (branch) => `${branch.commit} ${isPublished(branch)}`);
    if (candidates.length < 2) return candidates[0] ?? this.onlyOther(heads);
    let nearest: { branch: Branch; lacks: number } | undefined;
    for (const branch of candidates) {
      const range = [...heads, `^${branch.commit}`, '--'];
      const lacks = Number(await this.git.text(['rev-list', '--count', ...range]));
      if (lacks === 0 && isClean && !isPublished(branch)) continue;
      if (lacks < (nearest?.lacks ?? Infinity)) nearest = { branch, lacks };
    }
    return nearest?.branch;
  }

  /** The branches that work may have started from, the likeliest first. */
  private bases(): Branch[] {
    const names = new Set([...this.declared, ...USUAL_NAMES, this.configured]);
    return [...names].flatMap((name) => this.all.filter(({ ownName }) => ownName === name));
  }

  /** With no name to go by, the only other branch is where this one started. */
  private async onlyOther(heads: readonly string[]): Promise<Branch | undefined> {
    const own = this.checkedOut?.ownName;
    const [other, ...rest] = this.all.filter(({ ownName }) => ownName !== own);
    if (other === undefined || rest.some(({ ownName }) => ownName !== other.ownName))
      return undefined;
    const start = await this.git.textOrNull(['merge-base', other.commit, ...heads]);
    return start === null ? undefined : other;
  }
}

function parseRow(row: string): { branch: Branch; target: string } {
  const [ref = '', commit = '', mark, target = ''] = row.split('\0');
  const name = ref.replace(/^refs\/\w+\//, '');
  const remote = ref.startsWith('refs/remotes/') ? (name.split('/')[0] ?? '') : null;
  const ownName = remote === null ? name : name.slice(remote.length + 1);
  return { branch: { name, ownName, remote, commit, isCheckedOut: mark === '*' }, target };
}

function rankOf({ remote }: Branch): number {
  if (remote === 'origin') return 0;
  if (remote === 'upstream') return 1;
  return remote === null ? 2 : 3;
}
