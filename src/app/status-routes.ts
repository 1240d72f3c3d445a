import { answer, pathOf, within, type HttpRoute } from './http.js';
import { warnOf } from './log.js';
import type { Services } from './services.js';

const DATABASE_SECONDS = 3;

/** Health does not depend on the database: restarting every process would not bring it back. */
export function statusRoutes(
  { queue, metrics, log }: Services,
  isStopping: () => boolean,
): HttpRoute {
  return async (request, response) => {
    const path = pathOf(request);
    if (path === '/healthz') return answer(response, 200, 'ok');
    if (path !== '/readyz' && path !== '/metrics') return false;
    if (path === '/readyz' && isStopping()) return answer(response, 503, 'Stopping.');
    const depth = await within(DATABASE_SECONDS, queue.depth()).catch(warnOf(log, 'Database'));
    if (!depth) return answer(response, 503, 'The database does not answer.');
    return answer(response, 200, path === '/readyz' ? 'ok' : await metrics.render(depth));
  };
}
