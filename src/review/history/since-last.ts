import { roleOf } from '../../diff/file-role.js';
import { joinRisks } from '../../panel/join/join-risks.js';
import type { Decisions, Report, SinceLast } from '../../report/report.js';
import type { Reads } from '../material.js';
import { READ_EARLIER } from './narrow-scope.js';
import type { Settled } from './settle-findings.js';

/** What became of the last review's findings. A rerun or a mere rebase repeats the last tally. */
export function tallySinceLast(
  { findings, fixed }: Settled,
  { dismissals }: Decisions,
  { last, change }: Reads<'last' | 'change'>,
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

export type PanelRemarks = Pick<Report, 'triage' | 'residualRisks' | 'testingGaps'>;

/** Where only a push was read, or by only a part of the panel, what was said before still stands. */
export async function withEarlierRemarks(
  now: PanelRemarks & Pick<Report, 'files'>,
  { last, isPartial, owed, masker }: Reads<'last' | 'isPartial' | 'owed' | 'masker'>,
): Promise<PanelRemarks> {
  const restsOnLast = isPartial || now.files.some(({ reason }) => reason === READ_EARLIER);
  const standing = restsOnLast ? last : null;
  const addsTests = owed.readable.some(({ path }) => roleOf(path) === 'test');
  const earlierGaps = addsTests ? [] : (standing?.testingGaps ?? []);
  const { selected, skipped } = now.triage;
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
    residualRisks: await joinRisks(
      [...(standing?.residualRisks ?? []), ...now.residualRisks],
      masker,
    ),
    testingGaps: await joinRisks([...earlierGaps, ...now.testingGaps], masker),
  };
}
