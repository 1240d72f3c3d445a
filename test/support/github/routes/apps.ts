import { notAccessible } from '../accounts.js';
import { Refusal } from '../http.js';
import { userShape } from '../shapes.js';
import { created, ok, type Route } from './route.js';

export const appRoutes: Route[] = [
  {
    name: 'users.getAuthenticated',
    pattern: 'GET /user',
    needs: ['metadata', 'read'],
    handle({ identity }) {
      if (!identity) throw new Refusal(401, 'Requires authentication');
      if (identity.type === 'Bot') throw new Refusal(403, notAccessible(identity));
      return ok(userShape(identity.login));
    },
  },
  {
    name: 'apps.getAuthenticated',
    pattern: 'GET /app',
    needs: null,
    handle({ github: { app }, headers }) {
      app.verifyJsonWebToken(headers.authorization);
      return ok({ id: app.id, slug: app.login.replace('[bot]', '') });
    },
  },
  {
    name: 'apps.createInstallationAccessToken',
    pattern: 'POST /app/installations/:id/access_tokens',
    needs: null,
    handle({ github, headers, parameters }) {
      const { app } = github;
      app.verifyJsonWebToken(headers.authorization);
      if (Number(parameters.id) !== app.installationId) throw new Refusal(404, 'Not Found');
      return created({
        token: github.issueAppToken(),
        expires_at: new Date(Date.now() + 3_600_000).toISOString(),
        permissions: { metadata: 'read', ...app.permissions },
        repository_selection: 'all',
      });
    },
  },
];
