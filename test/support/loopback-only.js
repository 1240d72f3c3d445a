// Preloaded into child processes, which nock cannot reach: a default address must not get out.
const send = globalThis.fetch;

globalThis.fetch = async (target, options) => {
  const { hostname } = new URL(target.url ?? target);
  if (hostname !== '127.0.0.1') throw new Error(`A test tried to reach ${hostname}.`);
  return send(target, options);
};
