import { readVariable, type Environment } from './environment.js';
import { UsageError } from './errors.js';

/** Where requests go. An empty address means directly. */
interface Proxies {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

const USUAL_PORTS: Readonly<Record<string, number>> = {
  'http:': 80,
  'https:': 443,
  'socks5:': 1080,
  'socks5h:': 1080,
};
/** undici wants the brackets, and git does not. */
const THIS_MACHINE = ['localhost', '127.0.0.1', '[::1]', '::1'];

/**
 * Sends this thread's `fetch` through the proxy that the environment names, which Node does not do
 * by itself. It changes a global, so it is for entries that own their process, never for the API.
 */
export async function useProxy(environment: Environment): Promise<void> {
  const proxies = readProxies(environment);
  if (proxies === null) return;
  const { EnvHttpProxyAgent, setGlobalDispatcher } = (await import('undici')).default;
  // undici always leaves names to a SOCKS proxy, and has no word for it.
  const plain = (address: string): string => address.replace(/^socks5h:/, 'socks5:');
  const agent = new EnvHttpProxyAgent({
    httpProxy: plain(proxies.httpProxy),
    httpsProxy: plain(proxies.httpsProxy),
    noProxy: proxies.noProxy,
    // Many proxies open tunnels to port 443 only, so plain HTTP is forwarded, as git does it.
    proxyTunnel: false,
  });
  setGlobalDispatcher(agent);
}

/** Makes git take the route that `fetch` takes. Left alone, it would ignore `HTTP_PROXY`. */
export function proxyVariablesForGit(environment: Environment): Environment {
  const proxies = readProxies(environment);
  if (proxies === null) return {};
  const { httpProxy, httpsProxy, noProxy } = proxies;
  return {
    http_proxy: httpProxy || undefined,
    https_proxy: httpsProxy,
    no_proxy: noProxy,
    NO_PROXY: noProxy,
  };
}

function readProxies(environment: Environment): Proxies | null {
  const http = readAddress(environment, 'HTTP_PROXY');
  const https = readAddress(environment, 'HTTPS_PROXY') ?? http;
  if (https === undefined) return null;
  const listed = inEitherCase(environment, 'NO_PROXY')?.value.split(/[,\s]+/) ?? [];
  // A proxy on another machine cannot reach a model that runs on this one.
  const isElsewhere = !THIS_MACHINE.includes((http ?? https).hostname);
  const direct = [...listed, ...(isElsewhere ? THIS_MACHINE : [])].filter(Boolean);
  return {
    httpProxy: http === undefined ? '' : withPort(http),
    httpsProxy: withPort(https),
    noProxy: direct.includes('*') ? '*' : direct.join(','),
  };
}

/** Lower case wins, as it does in curl and git. */
function inEitherCase(
  environment: Environment,
  upperCase: string,
): { name: string; value: string } | undefined {
  for (const name of [upperCase.toLowerCase(), upperCase]) {
    const value = readVariable(environment, name);
    if (value !== undefined) return { name, value };
  }
  return undefined;
}

function readAddress(environment: Environment, name: string): URL | undefined {
  const variable = inEitherCase(environment, name);
  if (variable === undefined) return undefined;
  const url = URL.parse(
    variable.value.includes('://') ? variable.value : `http://${variable.value}`,
  );
  if (url !== null && isProxyAddress(url)) return url;
  // No part of the value is shown: in a malformed address, any part may be the password.
  throw new UsageError(
    `${variable.name} is not the address of an HTTP, HTTPS or SOCKS5 proxy.`,
    'Write it as http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, with signs such as #, / and % in the password percent-encoded.',
  );
}

function isProxyAddress(url: URL): boolean {
  const { protocol, hostname, username, password, pathname, search, hash } = url;
  const endsAtPort = ['', '/'].includes(pathname + search + hash);
  return (
    protocol in USUAL_PORTS && hostname !== '' && endsAtPort && decodes(`${username}:${password}`)
  );
}

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** A URL leaves out port 80, and git would then try 1080. */
function withPort({ protocol, username, password, hostname, port }: URL): string {
  const account = username === '' ? '' : `${username}:${password}@`;
  return `${protocol}//${account}${hostname}:${port || String(USUAL_PORTS[protocol])}`;
}
