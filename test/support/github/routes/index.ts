import { serveGit } from '../git-http.js';
import { serveGraphql } from '../graphql.js';
import { appRoutes } from './apps.js';
import { checkRoutes } from './checks.js';
import { commentRoutes } from './comments.js';
import { contentRoutes } from './contents.js';
import { deliveryRoutes } from './deliveries.js';
import { linkedIssueRoutes } from './linked-issues.js';
import { issueRoutes } from './issues.js';
import { proposalRoutes } from './proposals.js';
import { pullRequestRoutes } from './pull-requests.js';
import { reactionRoutes } from './reactions.js';
import { repositoryRoutes } from './repositories.js';
import type { Route } from './route.js';
import { statusRoutes } from './statuses.js';
import { threadCommentRoutes } from './thread-comments.js';

export const REST_PREFIX = '/api/v3';

const REST: Route[] = [
  ...appRoutes,
  ...checkRoutes,
  ...commentRoutes,
  ...contentRoutes,
  ...deliveryRoutes,
  ...linkedIssueRoutes,
  ...issueRoutes,
  ...proposalRoutes,
  ...pullRequestRoutes,
  ...reactionRoutes,
  ...repositoryRoutes,
  ...statusRoutes,
  ...threadCommentRoutes,
];

const OUTSIDE_REST: Route[] = [
  { name: 'graphql', pattern: 'POST /api/graphql', needs: null, handle: serveGraphql },
  { name: 'git', pattern: 'GET /:owner/:repo.git/*service', needs: null, handle: serveGit },
  { name: 'git', pattern: 'POST /:owner/:repo.git/*service', needs: null, handle: serveGit },
];

const TABLE = [
  ...REST.map((route) => compile(route, REST_PREFIX)),
  ...OUTSIDE_REST.map((route) => compile(route, '')),
];

function compile(route: Route, prefix: string) {
  const source = route.pattern
    .replace(' ', ` ${prefix}`)
    .replaceAll('.', '\\.')
    .replace(/:(\w+)/g, '(?<$1>[^/]+)')
    .replace(/\*(\w+)/g, '(?<$1>.+)');
  return { route, expression: new RegExp(`^${source}$`) };
}

export function findRoute(method: string, path: string) {
  for (const { route, expression } of TABLE) {
    const match = expression.exec(`${method} ${path}`);
    if (!match) continue;
    const pairs = Object.entries(match.groups ?? {});
    const decoded = pairs.map(([name, value]) => [name, decodeURIComponent(value)] as const);
    return { route, parameters: Object.fromEntries(decoded) };
  }
  return undefined;
}

export function isRouteName(name: string) {
  return TABLE.some(({ route }) => route.name === name);
}
