import { SecretMasker } from '../code/secret-masker.js';
import type { ChangedFile } from '../diff/change.js';
import { maskChange, maskFiles, type MaskedChange } from '../diff/mask-change.js';
import { TeamKnowledge } from '../knowledge/team-knowledge.js';
import { matchGlobs } from '../support/globs.js';
import { readTask, type StatedTask } from './completion/read-task.js';
import type { LastReview, Remark } from './history/history.js';
import { narrowScope } from './history/narrow-scope.js';
import { findRequests, maskRemarks } from './history/remarks.js';
import type { ReviewRequest } from './request.js';
import { scopeChange, type Scope } from '../diff/scope/scope.js';

/** The change and its history as every later step sees them: masked, and sorted for reading. */
export interface Gathered {
  change: MaskedChange;
  masker: SecretMasker;
  /** What this review reads. */
  scope: Scope;
  /** What no complete review has read yet. */
  owed: Scope;
  /** Whether `scope` leaves out some of the change because an earlier review has read it. */
  isPartial: boolean;
  last: LastReview | null;
  /** What the base has changed of the things that the blockers name. */
  fromBase: ChangedFile[];
  remarks: Remark[];
  /** The remarks that may ask the author for something. */
  requests: Remark[];
  knowledge: TeamKnowledge;
  /** Read once, and only when asked for, because it may take requests. */
  task: () => Promise<StatedTask>;
}

export async function gather(request: ReviewRequest): Promise<Gathered> {
  const { history, settings, trusted } = request;
  const masker = new SecretMasker(request.secretValues);
  const change = await maskChange(request.change, masker);
  // Scoping shows nobody the base's files, so it is spared the cost of masking them.
  const scopeOf = (files: MaskedChange['files']): Promise<Scope> =>
    scopeChange({ ...change, files, baseTree: request.change.baseTree }, settings, trusted);
  const whole = await scopeOf(change.files);
  const last = history?.last ? await maskLastReview(history.last, request, masker) : null;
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
  return { change, masker, task, scope, owed, isPartial, knowledge, ...earlier };
}

async function maskLastReview(
  last: LastReview,
  { change }: ReviewRequest,
  masker: SecretMasker,
): Promise<LastReview> {
  if (last.changes === null) return last;
  const { files } = await maskChange(
    { ...change, commits: [], files: last.changes.authored },
    masker,
  );
  return { ...last, changes: { ...last.changes, authored: files } };
}
