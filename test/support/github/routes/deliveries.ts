import type { FakeGitHub } from '../fake-github.js';
import { found } from '../http.js';
import type { Route } from './route.js';

export interface FakeDelivery {
  /** A 64-bit integer, as digits. */
  id: string;
  guid: string;
  status_code: number;
  delivered_at: string;
  redelivery: boolean;
  onRedeliver?: () => unknown;
}

const logs = new WeakMap<FakeGitHub, FakeDelivery[]>();

/** The App's attempts at deliveries, oldest first. */
export function deliveriesOf(github: FakeGitHub) {
  if (!logs.has(github)) logs.set(github, []);
  return logs.get(github)!;
}

export const deliveryRoutes: Route[] = [
  {
    name: 'apps.listWebhookDeliveries',
    pattern: 'GET /app/hook/deliveries',
    needs: null,
    handle({ github, headers, query }) {
      github.app.verifyJsonWebToken(headers.authorization);
      const all = deliveriesOf(github).toReversed();
      const size = Number(query.per_page ?? 30);
      const end = Number(query.cursor ?? 0) + size;
      const next = `<${github.apiUrl}/app/hook/deliveries?per_page=${size}&cursor=${end}>`;
      const json = JSON.stringify(all.slice(end - size, end)).replace(/"id":"(\d+)"/g, '"id":$1');
      return {
        status: 200,
        body: Buffer.from(json),
        headers: {
          'content-type': 'application/json',
          ...(end < all.length && { link: `${next}; rel="next"` }),
        },
      };
    },
  },
  {
    name: 'apps.redeliverWebhookDelivery',
    pattern: 'POST /app/hook/deliveries/:id/attempts',
    needs: null,
    handle({ github, headers, parameters }) {
      github.app.verifyJsonWebToken(headers.authorization);
      found(deliveriesOf(github).find(({ id }) => id === parameters.id)).onRedeliver?.();
      return { status: 202, body: {} };
    },
  },
];
