import { nextId, nextTime } from '../comments.js';
import { invalid, pageOf } from '../http.js';
import { requireCommit } from './repositories.js';
import { created, ok, type Route } from './route.js';

export interface FakeStatus {
  id: number;
  sha: string;
  context: string;
  state: string;
  created_at: string;
  description?: string;
  target_url?: string;
}

export const statusRoutes: Route[] = [
  {
    name: 'repos.createCommitStatus',
    pattern: 'POST /repos/:owner/:repo/statuses/:sha',
    needs: ['statuses', 'write'],
    handle(call) {
      const sha = requireCommit(call, call.parameters.sha!);
      const { context = 'default', state, description, target_url } = call.body;
      const status = {
        id: nextId(),
        sha,
        context,
        state,
        description,
        target_url,
        created_at: nextTime(),
      };
      validate(status);
      call.github.statuses.push(status);
      return created(status);
    },
  },
  {
    name: 'repos.listCommitStatusesForRef',
    pattern: 'GET /repos/:owner/:repo/commits/:sha/statuses',
    needs: ['statuses', 'read'],
    handle({ github, parameters, query }) {
      const statuses = github.statuses.filter(({ sha }) => sha === parameters.sha);
      return ok(pageOf(statuses.reverse(), query));
    },
  },
];

function validate({ state, description = '', target_url }: FakeStatus) {
  const refuse = (field: string, problem: string) =>
    invalid('Status', field, `${field} ${problem}`);
  if (!['pending', 'success', 'failure', 'error'].includes(state)) {
    throw refuse('state', 'is not included in the list');
  }
  if (/[\u{10000}-\u{10FFFF}]/u.test(description)) {
    throw refuse('description', "doesn't accept 4-byte Unicode");
  }
  if (description.length > 140) {
    throw refuse('description', 'is too long (maximum is 140 characters)');
  }
  if (target_url && !/^https?:\/\//.test(target_url)) {
    throw refuse('target_url', 'must use http(s) scheme');
  }
}
