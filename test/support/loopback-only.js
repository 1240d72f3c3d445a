// Preloaded into child processes, which nock cannot reach.
import { loopbackOnly } from './loopback-fetch.js';

globalThis.fetch = loopbackOnly(globalThis.fetch);
