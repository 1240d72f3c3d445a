import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import { may } from './accounts.js';
import type { FakeGitHub } from './fake-github.js';
import type { Reply } from './http.js';
import type { Call } from './routes/route.js';

const WORKFLOW_GUARD = fileURLToPath(new URL('workflow-guard', import.meta.url));

/** What a client of protocol version 2 is told first. It is the same for every repository. */
let capabilities: Promise<Buffer> | undefined;

/** Serves fetches and pushes as `git http-backend` does, with one process in place of three. */
export async function serveGit(call: Call): Promise<Reply> {
  const refusal = refusalOf(call);
  if (refusal) return refusal;
  const service = serviceOf(call);
  const isRequest = call.method === 'POST';
  const type = `application/x-${service}-${isRequest ? 'result' : 'advertisement'}`;
  const body = await (isRequest ? runService(call) : advertise(call));
  return { status: 200, headers: { 'content-type': type }, body };
}

async function advertise(call: Call) {
  const run = () => runService(call, '--advertise-refs');
  if (!isPush(call) && call.headers['git-protocol'] === 'version=2')
    return (capabilities ??= run());
  const title = `# service=${serviceOf(call)}\n`;
  const length = (title.length + 4).toString(16).padStart(4, '0');
  return Buffer.concat([Buffer.from(`${length}${title}0000`), await run()]);
}

function runService(call: Call, ...flags: string[]) {
  const { github, headers, rawBody } = call;
  const program = isPush(call) ? 'receive-pack' : 'upload-pack';
  const folder = join(github.repository.path, '.git');
  const service = spawn(
    'git',
    [...settings(github), ...pushSettings(call), program, '--stateless-rpc', ...flags, folder],
    {
      env: { ...CLEAN_ENVIRONMENT, GIT_PROTOCOL: String(headers['git-protocol'] ?? '') },
      stdio: ['pipe', 'pipe', 'ignore'],
    },
  );
  // It may answer and exit without reading its input.
  service.stdin
    .on('error', () => {})
    .end(headers['content-encoding'] === 'gzip' ? gunzipSync(rawBody) : rawBody);
  return buffer(service.stdout);
}

function identityOf({ github, headers }: Call) {
  const encoded = /^basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  const token = /^x-access-token:(.+)$/.exec(Buffer.from(encoded, 'base64').toString())?.[1];
  return github.tokens.get(token ?? '');
}

function serviceOf({ query, parameters }: Call) {
  return query.service ?? parameters.service;
}

function isPush(call: Call) {
  return serviceOf(call) === 'git-receive-pack';
}

function pushSettings(call: Call) {
  if (!isPush(call)) return [];
  const hooks = may(identityOf(call)!, 'workflows', 'write') ? '/dev/null' : WORKFLOW_GUARD;
  return ['-c', 'receive.autogc=false', '-c', `core.hooksPath=${hooks}`];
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
    // Threads and compression cost more than they save on a small repository.
    'pack.threads=1',
    'pack.compression=0',
    ...forks.map(({ head }) => `uploadpack.hideRefs=refs/heads/${head}`),
  ].flatMap((setting) => ['-c', setting]);
}
