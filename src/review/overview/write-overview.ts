import { createHash } from 'node:crypto';
import { linesOf, type ChangedFile } from '../../diff/change.js';
import { scopeChange } from '../../diff/scope/scope.js';
import type { Overview } from '../../report/overview.js';
import type { Reads } from '../material.js';
import { accountFromCode, type Account } from './from-code.js';
import { accountFromModel } from './from-model.js';

type OverviewInputs = Reads<'change' | 'unmasked' | 'masker' | 'settings' | 'trusted' | 'session'>;

const FROM_CODE = 'Worked out from paths and imports, with no model.';
const UNANSWERED = 'Worked out from paths and imports, because the model gave no overview.';
const FROM_A_PART = 'The diff is long, so this rests on a part of it.';

/** The overview for a pull request's summary, where the settings ask for one. */
export async function overviewForSummary(
  review: OverviewInputs & Reads<'history'>,
): Promise<Overview | undefined> {
  if (!review.settings.overview || review.history === undefined) return undefined;
  // It is a courtesy to the reader, and must never cost a finished review.
  return writeOverview(review, review.history.overviews).catch(() => undefined);
}

/** Describes the whole change. One of the `earlier` overviews serves while its lines are the same. */
export async function writeOverview(
  review: OverviewInputs,
  earlier: readonly Overview[] = [],
): Promise<Overview> {
  const { settings, trusted, session } = review;
  // Only imports are read from the trees, so they are spared the cost of masking.
  const { baseTree, headTree } = review.unmasked;
  const change = { ...review.change, baseTree, headTree };
  const { readable } = await scopeChange(change, settings, trusted);
  const digest = digestOf(readable, change.files, settings.language);
  const kept = earlier.findLast((overview) => overview.digest === digest);
  if (kept !== undefined) return kept;

  const finish = (account: Account, source: Overview['source'], note: string | null): Overview => {
    const otherFiles = change.files.length - account.readingOrder.length;
    return { source, digest, ...account, otherFiles, note };
  };
  const { ranked, ...plain } = await accountFromCode({ change, readable, trusted, isAsked: true });
  if (session === null || ranked.length === 0) return finish(plain, 'code', FROM_CODE);
  const said = await accountFromModel(ranked, session, review);
  if ('problem' in said) return finish(plain, 'code', `${UNANSWERED} ${said.problem}`);
  const { account, isCut } = said;
  const { readingOrder } = account.readingOrder.length > 0 ? account : plain;
  return finish({ ...account, readingOrder }, 'model', isCut ? FROM_A_PART : null);
}

/** Without line numbers and context, so that a rebase leaves it as it is. */
function digestOf(
  readable: readonly ChangedFile[],
  all: readonly ChangedFile[],
  language: string,
): string {
  const hash = createHash('sha256').update(JSON.stringify([language, all.map(({ path }) => path)]));
  for (const file of readable) {
    const changed = linesOf(file).filter(({ kind }) => kind !== 'context');
    hash.update(JSON.stringify([file.path, changed.map(({ kind, text }) => [kind, text])]));
  }
  return hash.digest('base64url').slice(0, 16);
}
