/**
 * A `fetch` that reads the whole answer within a time limit. Left to itself, Octokit would take a
 * body that breaks off halfway for a successful, empty one.
 */
export function timedFetch(milliseconds: number, signal?: AbortSignal): typeof fetch {
  return async (url, options) => {
    const deadline = new AbortController();
    const timer = setTimeout(() => {
      deadline.abort(new Error(`timed out after ${milliseconds / 1000} s`));
    }, milliseconds);
    try {
      const either = signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal;
      const response = await fetch(url, { ...options, signal: either });
      const body = await response.arrayBuffer();
      const { status, headers } = response;
      return new Response(body.byteLength === 0 ? null : body, { status, headers });
    } finally {
      clearTimeout(timer);
    }
  };
}
