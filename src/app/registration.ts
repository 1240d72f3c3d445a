import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { readVariable } from '../support/environment.js';

const USUAL_PATH = '/api/github/webhooks';
/** A reserved name that nobody can register, so webhooks sent before it is replaced go nowhere. */
const PLACEHOLDER = 'https://your-host.example.com';
const PRIVATE_NAME = /^[^.]*$|\.(?:localhost|local|internal|lan|home|home\.arpa)$/;

/**
 * Probot's manifest names the page's own address for webhooks, which GitHub refuses unless it is
 * public. Probot reads WEBHOOK_PROXY_URL in its place for each page, and has no other hook.
 */
export function offerPublicWebhook(
  environment: NodeJS.ProcessEnv,
  say: (note: string) => void,
): void {
  if (readVariable(environment, 'WEBHOOK_PROXY_URL') !== undefined) return;
  const path = readVariable(environment, 'WEBHOOK_PATH') ?? USUAL_PATH;
  subscribe('http.server.request.start', (message) => {
    const { request } = message as { request: IncomingMessage };
    environment.WEBHOOK_PROXY_URL = (publicOriginOf(request) ?? PLACEHOLDER) + path;
  });
  say(
    `GitHub takes only a public address for webhooks. Unless you open this page by one, the App gets a placeholder: then set its Webhook URL to https://YOUR-HOST${path} in its settings on GitHub.`,
  );
}

function publicOriginOf({ headers }: IncomingMessage): string | null {
  const first = (name: string): string | undefined => headers[name]?.toString().split(',')[0];
  const protocol = first('x-forwarded-proto') === 'https' ? 'https' : 'http';
  const address = `${protocol}://${first('x-forwarded-host') ?? first('host') ?? ''}`;
  if (!URL.canParse(address)) return null;
  const { hostname, origin } = new URL(address);
  return isIP(hostname) === 0 && !PRIVATE_NAME.test(hostname) ? origin : null;
}
