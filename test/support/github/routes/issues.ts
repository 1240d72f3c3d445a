import type { FakeGitHub } from '../fake-github.js';
import { bodyProblem, found, invalid, pageOf, Refusal } from '../http.js';
import { userShape } from '../shapes.js';
import { created, ok, type Call, type Route } from './route.js';

export interface FakeIssue {
  number: number;
  author: string;
  title: string;
  body: string;
  state: 'open' | 'closed';
}

/** Far from the numbers of pull requests, which GitHub draws from the same sequence. */
const FIRST_NUMBER = 1000;

export const issueRoutes: Route[] = [
  {
    name: 'issues.listForRepo',
    pattern: 'GET /repos/:owner/:repo/issues',
    needs: ['issues', 'read'],
    handle({ github, query }) {
      const { creator, state = 'open' } = query;
      const matching = github.issues
        .filter((issue) => creator === undefined || issue.author === creator)
        .filter((issue) => state === 'all' || issue.state === state)
        .reverse();
      return ok(pageOf(matching, query).map((issue) => issueShape(github, issue)));
    },
  },
  {
    name: 'issues.create',
    pattern: 'POST /repos/:owner/:repo/issues',
    needs: ['issues', 'write'],
    handle(call) {
      const { github, identity, body } = call;
      const issue: FakeIssue = {
        number: FIRST_NUMBER + github.issues.length,
        author: identity!.login,
        title: body.title,
        body: bodyOf(call),
        state: 'open',
      };
      github.issues.push(issue);
      return created(issueShape(github, issue));
    },
  },
  {
    name: 'issues.update',
    pattern: 'PATCH /repos/:owner/:repo/issues/:number',
    needs: ['issues', 'write'],
    handle(call) {
      const { github, parameters } = call;
      const issue = found(github.issues.find(({ number }) => number === Number(parameters.number)));
      issue.body = bodyOf(call);
      return ok(issueShape(github, issue));
    },
  },
];

function bodyOf({ github, body: { body } }: Call): string {
  if (!github.hasIssues) throw new Refusal(410, 'Issues are disabled for this repo');
  const problem = bodyProblem(body);
  if (problem) throw invalid('Issue', 'body', problem);
  return body;
}

function issueShape({ serverUrl, owner, repo }: FakeGitHub, { author, ...issue }: FakeIssue) {
  const html_url = `${serverUrl}/${owner}/${repo}/issues/${issue.number}`;
  return { ...issue, html_url, user: userShape(author) };
}
