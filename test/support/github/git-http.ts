import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import { may } from './accounts.js';
import type { FakeGitHub } from './fake-github.js';
import type { Reply } from './http.js';
import type { Call } from './routes/route.js';

/** Serves fetches through `git http-backend`, which refuses pushes from anonymous users. */
export async function serveGit(call: Call): Promise<Reply> {
  const refusal = refusalOf(call);
  if (refusal) return refusal;
  const backend = spawn('git', [...settings(call.github), 'http-backend'], {
    env: gatewayVariables(call),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  // The backend may answer and exit without reading its input.
  backend.stdin.on('error', () => {}).end(call.rawBody);
  return parseGatewayReply(await buffer(backend.stdout));
}

function refusalOf({ github, headers }: Call): Reply | null {
  if (!headers.authorization && !github.isPrivate) return null;
  const encoded = /^basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  const token = /^x-access-token:(.+)$/.exec(Buffer.from(encoded, 'base64').toString())?.[1];
  const identity = github.tokens.get(token ?? '');
  if (!identity) {
    const challenge = { 'www-authenticate': 'Basic realm="GitHub"' };
    return { status: 401, headers: challenge, body: 'Invalid username or token.' };
  }
  return may(identity, 'contents', 'read') || !github.isPrivate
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
