import { found, invalid, Refusal } from '../http.js';
import { pullRequestShape } from '../shapes.js';
import { created, ok, pullRequestOf, type Call, type Route } from './route.js';

export const proposalRoutes: Route[] = [
  {
    name: 'pulls.list',
    pattern: 'GET /repos/:owner/:repo/pulls',
    needs: ['pull_requests', 'read'],
    handle({ github, query: { state = 'open', head } }) {
      const matching = github.pullRequests
        .filter((each) => state === 'all' || each.state === state)
        .map((each) => pullRequestShape(github, each))
        .filter((each) => head === undefined || each.head.label === head);
      return ok(matching.reverse());
    },
  },
  {
    name: 'pulls.create',
    pattern: 'POST /repos/:owner/:repo/pulls',
    needs: ['pull_requests', 'write'],
    handle: createPullRequest,
  },
  {
    name: 'pulls.update',
    pattern: 'PATCH /repos/:owner/:repo/pulls/:number',
    needs: ['pull_requests', 'write'],
    handle: (call) =>
      ok(pullRequestShape(call.github, Object.assign(pullRequestOf(call), call.body))),
  },
  {
    name: 'stacks.list',
    pattern: 'GET /repos/:owner/:repo/stacks',
    needs: ['pull_requests', 'read'],
    handle: ({ github, query }) =>
      ok(
        found(github.stacks)
          .filter((numbers) => numbers.includes(Number(query.pull_request)))
          .map(stackShape),
      ),
  },
  {
    name: 'stacks.create',
    pattern: 'POST /repos/:owner/:repo/stacks',
    needs: ['pull_requests', 'write'],
    handle: createStack,
  },
];

function createPullRequest({ github, identity, body: { head, base, title, body, draft } }: Call) {
  const author = identity!.login;
  if (author === 'github-actions[bot]' && !github.actionsMayOpenPullRequests) {
    throw new Refusal(403, 'GitHub Actions is not permitted to create or approve pull requests.');
  }
  for (const [field, branch] of Object.entries({ head, base })) {
    if (!github.history.resolve(branch)) throw invalid('PullRequest', field, 'invalid');
  }
  if (github.pullRequests.some((each) => each.state === 'open' && each.head === head)) {
    const message = `A pull request already exists for ${github.owner}:${head}.`;
    throw invalid('PullRequest', 'head', message);
  }
  const pullRequest = github.openPullRequest({ head, base, title, body, draft, author });
  return created(pullRequestShape(github, pullRequest));
}

function createStack({ github, body }: Call) {
  const stacks = found(github.stacks);
  const numbers: number[] = body.pull_requests;
  const layers = numbers.map((number) => found(github.pullRequests[number - 1]));
  const isChain = layers.slice(1).every((layer, index) => layer.base === layers[index]!.head);
  if (layers.length < 2 || !isChain || stacks.flat().some((each) => numbers.includes(each))) {
    throw invalid('Stack', 'pull_requests', 'invalid');
  }
  stacks.push(numbers);
  return created(stackShape(numbers));
}

function stackShape(numbers: number[]) {
  return { pull_requests: numbers.map((number) => ({ number })) };
}
