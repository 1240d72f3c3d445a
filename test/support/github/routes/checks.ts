import { nextId, nextTime } from '../comments.js';
import { found, invalid, pageOf, Refusal } from '../http.js';
import { requireCommit } from './repositories.js';
import { created, ok, type Call, type Route } from './route.js';

export interface FakeCheckRun {
  id: number;
  name: string;
  head_sha: string;
  external_id: string;
  status: string;
  conclusion: string | null;
  started_at?: string;
  details_url?: string;
  output?: { title: string; summary: string; text?: string };
  app: { slug: string };
}

const STATUSES = ['queued', 'in_progress', 'completed'];
const CONCLUSIONS = [
  'success',
  'failure',
  'neutral',
  'skipped',
  'cancelled',
  'timed_out',
  'action_required',
];

export const checkRoutes: Route[] = [
  {
    name: 'checks.create',
    pattern: 'POST /repos/:owner/:repo/check-runs',
    needs: ['checks', 'write'],
    handle: create,
  },
  {
    name: 'checks.update',
    pattern: 'PATCH /repos/:owner/:repo/check-runs/:id',
    needs: ['checks', 'write'],
    handle: update,
  },
  {
    name: 'checks.listForRef',
    pattern: 'GET /repos/:owner/:repo/commits/:ref/check-runs',
    needs: ['checks', 'read'],
    handle: list,
  },
];

function create(call: Call) {
  const app = { slug: appOf(call) };
  if (!call.body.name) throw invalidRequest('"name" wasn\'t supplied.');
  requireCommit(call, call.body.head_sha);
  const defaults = { external_id: '', status: 'queued', conclusion: null, started_at: nextTime() };
  const run = { id: nextId(), ...defaults, ...changesIn(call), app };
  call.github.checkRuns.push(run);
  return created(run);
}

function update(call: Call) {
  const run = found(call.github.checkRuns.find(({ id }) => id === Number(call.parameters.id)));
  if (run.app.slug !== appOf(call)) {
    throw new Refusal(403, 'Check run can only be modified by the GitHub App that created it.');
  }
  Object.assign(run, changesIn(call));
  // A conclusion cannot be taken back.
  if (run.conclusion !== null) run.status = 'completed';
  return ok(run);
}

function list({ github, parameters, query }: Call) {
  const sha = github.history.resolve(parameters.ref!);
  if (!sha) throw new Refusal(422, `No commit found for SHA: ${parameters.ref}`);
  const all = github.checkRuns.filter((run) => run.head_sha === sha).reverse();
  const isLatest = (run: FakeCheckRun) =>
    all.find(({ name, app }) => name === run.name && app.slug === run.app.slug) === run;
  const runs = all
    .filter((run) => query.filter === 'all' || isLatest(run))
    .filter((run) => !query.app_id || isOfApp(github, run, Number(query.app_id)))
    .filter((run) => run.name === (query.check_name ?? run.name))
    .filter((run) => run.status === (query.status ?? run.status));
  return ok({ total_count: runs.length, check_runs: pageOf(runs, query) });
}

function isOfApp({ app }: Call['github'], run: FakeCheckRun, id: number) {
  return id === app.id && `${run.app.slug}[bot]` === app.login;
}

function appOf({ identity }: Call) {
  if (identity?.type !== 'Bot') throw new Refusal(403, 'You must authenticate via a GitHub App.');
  return identity.login.replace(/\[bot\]$/, '');
}

function changesIn({ body }: Call) {
  const { status, conclusion, output } = body;
  if (status !== undefined) requireMember(status, STATUSES);
  if (status === 'completed' || conclusion !== undefined) requireMember(conclusion, CONCLUSIONS);
  if (output !== undefined) validateOutput(output);
  return conclusion === undefined ? body : { ...body, status: 'completed' };
}

function validateOutput(output: Record<string, string | undefined>) {
  for (const field of ['title', 'summary']) {
    if (output[field] === undefined) throw invalidRequest(`"${field}" wasn't supplied.`);
  }
  for (const field of ['summary', 'text']) {
    if (Buffer.byteLength(output[field] ?? '') > 65_535) {
      throw invalid('CheckRun', field, `${field} exceeds a maximum bytesize of 65535`);
    }
  }
}

function requireMember(value: string, members: string[]) {
  if (members.includes(value)) return;
  throw invalidRequest(`${value} is not a member of ${JSON.stringify(members)}.`);
}

function invalidRequest(problem: string) {
  return new Refusal(422, `Invalid request.\n\n${problem}`);
}
