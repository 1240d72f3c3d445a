/** A `fetch` through which a default address cannot get out. */
export function loopbackOnly(send) {
  return async (target, options) => {
    const { hostname } = new URL(target.url ?? target);
    if (hostname !== '127.0.0.1') throw new Error(`A test tried to reach ${hostname}.`);
    return send(target, options);
  };
}
