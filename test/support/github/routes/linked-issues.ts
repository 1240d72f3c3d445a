import type { FakeGitHub } from '../fake-github.js';
import { found } from '../http.js';
import { ok, type Route } from './route.js';

interface LinkedIssue {
  title: string;
  body: string | null;
  /** Another address, as for an issue that was moved. */
  html_url?: string;
}

const stores = new WeakMap<FakeGitHub, Map<number, LinkedIssue>>();

/** The issues that a pull request can link, by number. */
export function linkedIssuesOf(github: FakeGitHub) {
  if (!stores.has(github)) stores.set(github, new Map());
  return stores.get(github)!;
}

export const linkedIssueRoutes: Route[] = [
  {
    name: 'issues.get',
    pattern: 'GET /repos/:owner/:repo/issues/:number',
    needs: ['issues', 'read'],
    handle({ github, parameters: { owner, repo, number } }) {
      const pull = github.pullRequests.find((each) => each.number === Number(number));
      if (pull) return ok({ title: pull.title, body: pull.body, html_url: pull.url });
      const html_url = `${github.serverUrl}/${owner}/${repo}/issues/${number}`;
      return ok({ html_url, ...found(linkedIssuesOf(github).get(Number(number))) });
    },
  },
];
