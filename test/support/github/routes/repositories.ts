import { found, pageOf, Refusal } from '../http.js';
import { fileShape, repositoryShape, userShape } from '../shapes.js';
import { ok, type Call, type Route } from './route.js';

const PERMISSION_BY_ROLE = {
  admin: 'admin',
  maintain: 'write',
  write: 'write',
  triage: 'read',
  read: 'read',
  none: 'none',
};

export type Role = keyof typeof PERMISSION_BY_ROLE;

export const repositoryRoutes: Route[] = [
  {
    name: 'repos.get',
    pattern: 'GET /repos/:owner/:repo',
    needs: ['metadata', 'read'],
    handle: ({ github }) => ok(repositoryShape(github)),
  },
  {
    name: 'repos.getBranch',
    pattern: 'GET /repos/:owner/:repo/branches/*branch',
    needs: ['contents', 'read'],
    handle({ github, parameters }) {
      const name = parameters.branch!;
      const commit = { sha: found(github.history.resolve(name)) };
      return ok({ name, commit, protected: github.protectedBranches.has(name) });
    },
  },
  {
    name: 'repos.compareCommitsWithBasehead',
    pattern: 'GET /repos/:owner/:repo/compare/*range',
    needs: ['contents', 'read'],
    handle: compare,
  },
  {
    name: 'repos.getCollaboratorPermissionLevel',
    pattern: 'GET /repos/:owner/:repo/collaborators/:username/permission',
    needs: ['metadata', 'read'],
    handle({ github, parameters }) {
      const login = parameters.username!;
      const role = found(github.roles.get(login) ?? (github.isPrivate ? null : 'read'));
      return ok({ permission: PERMISSION_BY_ROLE[role], role_name: role, user: userShape(login) });
    },
  },
];

function compare({ github: { history }, parameters, query }: Call) {
  const [baseName = '', headName = ''] = parameters.range!.split('...');
  const [base, head] = [found(history.resolve(baseName)), found(history.resolve(headName))];
  const mergeBase = history.mergeBase(base, head);
  if (!mergeBase) throw new Refusal(404, `No common ancestor between ${baseName} and ${headName}.`);
  const all = history.commits(base, head);
  const commits = query.page || query.per_page ? pageOf(all, query) : all.slice(-250);
  const files = Number(query.page ?? 1) === 1 ? [...history.diff(mergeBase, head).values()] : [];
  return ok({
    status: statusOf(base, head, mergeBase),
    base_commit: { sha: base },
    merge_base_commit: { sha: mergeBase },
    total_commits: all.length,
    commits: commits.map(({ sha, message }) => ({ sha, commit: { message } })),
    files: files.slice(0, 300).map(fileShape),
  });
}

function statusOf(base: string, head: string, mergeBase: string) {
  if (base === head) return 'identical';
  if (base === mergeBase) return 'ahead';
  return head === mergeBase ? 'behind' : 'diverged';
}

/** Statuses and check runs take only the whole id of a commit that exists. */
export function requireCommit({ github }: Call, sha: string) {
  if (!/^[\da-f]{40}$/.test(sha) || !github.history.resolve(sha)) {
    throw new Refusal(422, `No commit found for SHA: ${sha}`);
  }
  return sha;
}
