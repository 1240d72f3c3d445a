import { SecretMasker } from '../code/secret-masker.js';
import type { Change } from '../diff/change.js';
import { maskChange, maskFiles, type MaskedChange } from '../diff/mask-change.js';
import { scopeChange, type Scope } from '../diff/scope/scope.js';
import { TeamKnowledge } from '../knowledge/team-knowledge.js';
import { matchGlobs } from '../support/globs.js';
import { readTask, type StatedTask } from './completion/read-task.js';
import type { LastReview } from './history/history.js';
import { narrowScope } from './history/narrow-scope.js';
import { findRequests, maskRemarks } from './history/remarks.js';
import type { Material } from './material.js';
import { scopeWithinPaths } from './named-paths.js';
import type { ReviewRequest } from './request.js';

export async function gather(request: ReviewRequest): Promise<Material> {
  const { history, settings, trusted } = request;
  const masker = new SecretMasker(request.secretValues);
  const change = await maskChange(request.change, masker);
  // Scoping shows nobody the base's files, so it is spared the cost of masking them.
  const scopeOf = (files: MaskedChange['files']): Promise<Scope> =>
    scopeChange({ ...change, files, baseTree: request.change.baseTree }, settings, trusted);
  const whole = scopeWithinPaths(await scopeOf(change.files), request);
  const last = history?.last ? await maskLastReview(history.last, request.change, masker) : null;
  const authored = last?.changes ? (await scopeOf(last.changes.authored)).readable : [];
  const owed = last === null ? whole : narrowScope(whole, last, authored);
  const scope = history?.reading === 'full' ? whole : owed;
  const read = new Set(scope.readable);
  const remarks = await maskRemarks(history?.remarks ?? [], masker);
  const isPartial = whole.readable.some((file) => !read.has(file));
  const requests = await findRequests(remarks, change);
  const knowledge = new TeamKnowledge(request, whole.readable, masker);
  const isIgnored = matchGlobs(settings.ignore);
  const brought = (history?.fromBase ?? []).filter(({ path }) => !isIgnored(path));
  const fromBase = await maskFiles(brought, masker);
  let stated: Promise<StatedTask> | undefined;
  const task = (): Promise<StatedTask> => (stated ??= readTask(request, masker));
  const earlier = { last, fromBase, remarks, requests };
  const reading = { change, unmasked: request.change, masker, scope, owed, isPartial };
  return { ...request, ...reading, ...earlier, task, knowledge };
}

async function maskLastReview(
  last: LastReview,
  change: Change,
  masker: SecretMasker,
): Promise<LastReview> {
  if (last.changes === null) return last;
  const { files } = await maskChange(
    { ...change, commits: [], files: last.changes.authored },
    masker,
  );
  return { ...last, changes: { ...last.changes, authored: files } };
}
