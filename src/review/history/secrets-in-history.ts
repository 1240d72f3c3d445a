import { addedLinesOf, type Change, type ChangedFile } from '../../diff/change.js';
import { maskChange } from '../../diff/mask-change.js';
import { readCommitChanges } from '../../diff/read-commits.js';
import type { Claim } from '../../findings/finding.js';
import type { Report, SecretInHistory } from '../../report/report.js';
import { RULES, runRules } from '../../rules/run-rules.js';
import { secrets } from '../../rules/secrets.js';
import { sumOf } from '../../support/collections.js';
import { ConclaveError } from '../../support/errors.js';
import type { Reads } from '../material.js';

/** A change lists no more than this, so one that has this many may have more. */
const MOST_COMMITS = 100;
const MOST_LINES = 200_000;
const MOST_SECRETS = 20;

const NOT_ALL_SEARCHED =
  'Not every commit was searched for a secret that a later one removes. Run a secret scanner over the history.';

export type SecretSearchInputs = Reads<
  'unmasked' | 'paths' | 'masker' | 'settings' | 'personas' | 'fetchCommits'
>;

interface HistorySearch {
  found: SecretInHistory[];
  isComplete: boolean;
}

/**
 * The secrets that one commit adds and a later one takes out again, which the diff never shows.
 * Those in `reported` have a finding of their own, open or dismissed.
 */
export async function findSecretsInHistory(
  reported: readonly Claim[],
  review: SecretSearchInputs,
): Promise<HistorySearch> {
  const { unmasked: change, settings, fetchCommits } = review;
  const found: SecretInHistory[] = [];
  if (settings.rules.disable.includes(secrets.name)) return { found, isComplete: true };
  const keyOf = ({ title, fingerprint = '' }: Claim): string => title + fingerprint;
  const seen = new Set(reported.map(keyOf));
  const withoutKept = keptLinesFilter(change);
  let lineCount = 0;
  try {
    for await (const { commit, files } of readCommitChanges(change, fetchCommits)) {
      lineCount += sumOf(files, ({ additions, deletions }) => additions + deletions);
      if (lineCount > MOST_LINES || found.length >= MOST_SECRETS)
        return { found, isComplete: false };
      for (const claim of await secretsIn(files.flatMap(withoutKept), review)) {
        if (seen.has(keyOf(claim))) continue;
        seen.add(keyOf(claim));
        const name = claim.title.replace(/ in the change$/, '');
        found.push({ commit, file: claim.file, line: claim.line, name });
      }
    }
  } catch (error) {
    // The code that would be merged has been read, so a commit that cannot be must not sink that.
    if (error instanceof ConclaveError) return { found, isComplete: false };
    throw error;
  }
  return { found, isComplete: change.commits.length < MOST_COMMITS };
}

export function withSecretsInHistory(report: Report, { found, isComplete }: HistorySearch): Report {
  const risks = report.residualRisks.filter((risk) => risk !== NOT_ALL_SEARCHED);
  return {
    ...report,
    ...(found.length > 0 && { secretsInHistory: found }),
    residualRisks: isComplete ? risks : [NOT_ALL_SEARCHED, ...risks],
  };
}

/** Leaves the hunks that add a line which the whole change does not. The rest has been searched. */
function keptLinesFilter(change: Change): (file: ChangedFile) => ChangedFile[] {
  let kept: Set<string> | undefined;
  return (file) => {
    const texts = (kept ??= new Set(change.files.flatMap(addedLinesOf).map(({ text }) => text)));
    const hunks = file.hunks.filter(({ lines }) =>
      lines.some(({ kind, text }) => kind === 'added' && !texts.has(text)),
    );
    return hunks.length === 0 ? [] : [{ ...file, hunks }];
  };
}

/** What the rule would block in these files. What may be made up for a test is not worth a word. */
async function secretsIn(
  files: ChangedFile[],
  { unmasked: change, paths, masker, settings, personas }: SecretSearchInputs,
): Promise<Claim[]> {
  if (files.length === 0) return [];
  const masked = await maskChange(
    { ...change, title: '', description: '', commits: [], files },
    masker,
  );
  const disable = RULES.filter((rule) => rule !== secrets).map(({ name }) => name);
  const { claims } = await runRules({
    change: masked,
    scope: { setAside: new Map() },
    paths,
    settings: { ...settings, rules: { ...settings.rules, disable } },
    personas,
  });
  return claims.filter(({ severity }) => severity === 'P0');
}
