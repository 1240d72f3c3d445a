import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import { may } from './accounts.js';
import type { FakeGitHub } from './fake-github.js';
import type { Reply } from './http.js';
import type { Call } from './routes/route.js';

const WORKFLOW_GUARD = fileURLToPath(new URL('workflow-guard', import.meta.url));

/** Serves fetches and pushes through `git http-backend`. */
export async function serveGit(call: Call): Promise<Reply> {
  const refusal = refusalOf(call);
  if (refusal) return refusal;
  const backend = spawn('git', [...settings(call.github), ...pushSettings(call), 'http-backend'], {
    env: gatewayVariables(call),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  // The backend may answer and exit without reading its input.
  backend.stdin.on('error', () => {}).end(call.rawBody);
  return parseGatewayReply(await buffer(backend.stdout));
}

function identityOf({ github, headers }: Call) {
  const encoded = /^basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  const token = /^x-access-token:(.+)$/.exec(Buffer.from(encoded, 'base64').toString())?.[1];
  return github.tokens.get(token ?? '');
}

function isPush({ query, parameters }: Call) {
  return (query.service ?? parameters.service) === 'git-receive-pack';
}

function pushSettings(call: Call) {
  if (!isPush(call)) return [];
  const hooks = may(identityOf(call)!, 'workflows', 'write') ? '/dev/null' : WORKFLOW_GUARD;
  return ['-c', 'http.receivepack=true', '-c', `core.hooksPath=${hooks}`];
}

function refusalOf(call: Call): Reply | null {
  const { github, headers } = call;
  if (!headers.authorization && !github.isPrivate && !isPush(call)) return null;
  const identity = identityOf(call);
  if (!identity) {
    const challenge = { 'www-authenticate': 'Basic realm="GitHub"' };
    return { status: 401, headers: challenge, body: 'Invalid username or token.' };
  }
  const mayRead = may(identity, 'contents', 'read') || !github.isPrivate;
  return (isPush(call) ? may(identity, 'contents', 'write') : mayRead)
    ? null
    : { status: 403, body: 'Write access to repository not granted.' };
}

function settings(github: FakeGitHub) {
  const forks = github.pullRequests.filter((pullRequest) => pullRequest.fork);
  return [
    'uploadpack.allowAnySHA1InWant=true',
    'uploadpack.allowFilter=true',
    ...forks.map(({ head }) => `uploadpack.hideRefs=refs/heads/${head}`),
  ].flatMap((setting) => ['-c', setting]);
}

function gatewayVariables({ github, method, parameters, query, headers, rawBody }: Call) {
  return {
    ...CLEAN_ENVIRONMENT,
    GIT_PROJECT_ROOT: join(github.repository.path, '.git'),
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: String(headers['git-protocol'] ?? ''),
    REQUEST_METHOD: method,
    PATH_INFO: `/${parameters.service}`,
    QUERY_STRING: new URLSearchParams(query).toString(),
    CONTENT_TYPE: headers['content-type'] ?? '',
    CONTENT_LENGTH: String(rawBody.length),
    HTTP_CONTENT_ENCODING: headers['content-encoding'] ?? '',
  };
}

function parseGatewayReply(output: Buffer): Reply {
  const boundary = output.indexOf('\r\n\r\n');
  const lines = output.subarray(0, boundary).toString().split('\r\n');
  const { status = '200', ...headers } = Object.fromEntries(
    lines.map((line) => line.split(': ')).map(([name, value]) => [name!.toLowerCase(), value!]),
  );
  return { status: parseInt(status), headers, body: output.subarray(boundary + 4) };
}
