import { roleOf } from '../../diff/file-role.js';
import type { Report, SinceLast } from '../../report/report.js';
import type { Hearing } from '../consult-panel.js';
import type { Gathered } from '../gather.js';
import { mergeRemarks } from '../../panel/join/join-risks.js';
import type { Settled } from './settle-findings.js';
import type { Decisions } from './history.js';
import { READ_EARLIER } from './narrow-scope.js';

/** What became of the last review's findings. A rerun or a mere rebase repeats the last tally. */
export function tallySinceLast(
  { findings, fixed }: Settled,
  { last, change }: Gathered,
  { dismissals }: Decisions,
): SinceLast | null {
  if (last === null) return null;
  const open = findings.filter(
    ({ id, verification }) => !dismissals.has(id) && verification !== 'uncertain',
  );
  const listed = new Set(last.findings.filter((each) => !each.isPreExisting).map(({ id }) => id));
  const added = open.filter(({ id }) => !listed.has(id)).length;
  const isSameWork = last.head === change.head || last.changes?.authored.length === 0;
  if (isSameWork && added + fixed.length === 0) return last.sinceLast;
  const earlier = open.length - added + fixed.length;
  const partlyFixed = open.filter(({ standing }) => standing === 'partly-resolved').length;
  return earlier + added === 0 ? null : { commit: last.head, earlier, fixed, partlyFixed, added };
}

/** Where only a push was read, or by only a part of the panel, what was said before still stands. */
export async function withEarlierRemarks(
  hearing: Hearing,
  { last, isPartial, owed, masker }: Gathered,
): Promise<Pick<Report, 'triage' | 'residualRisks' | 'testingGaps'>> {
  const restsOnLast = isPartial || hearing.files.some(({ reason }) => reason === READ_EARLIER);
  const standing = restsOnLast ? last : null;
  const addsTests = owed.readable.some(({ path }) => roleOf(path) === 'test');
  const earlierGaps = addsTests ? [] : (standing?.testingGaps ?? []);
  const { selected, skipped } = hearing.triage;
  const earlier = (standing?.selected ?? []).filter(
    ({ persona }) => !selected.some((choice) => choice.persona === persona),
  );
  return {
    triage: {
      selected: [...selected, ...earlier],
      skipped: skipped.filter(
        ({ persona }) => !earlier.some((choice) => choice.persona === persona),
      ),
    },
    residualRisks: await mergeRemarks(
      [...(standing?.residualRisks ?? []), ...hearing.residualRisks],
      masker,
    ),
    testingGaps: await mergeRemarks([...earlierGaps, ...hearing.testingGaps], masker),
  };
}
