import { Refusal } from '../http.js';
import { ok, type Route } from './route.js';

export const contentRoutes: Route[] = [
  {
    name: 'repos.getContent',
    // Not `:owner`, which would hold the route to the one repository that the fake has in git.
    pattern: 'GET /repos/:account/:name/contents/*path',
    needs: null,
    handle({ github, parameters: { account, name, path } }) {
      const content = github.filesElsewhere.get(`${account}/${name}:${path}`);
      if (content === undefined) throw new Refusal(404, 'Not Found');
      const encoded = Buffer.from(content).toString('base64').replace(/.{60}/g, '$&\n');
      return ok({ type: 'file', encoding: 'base64', content: encoded, path });
    },
  },
];
