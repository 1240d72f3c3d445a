import { MASK } from '../code/secret-masker.js';
import { isSettingsPath } from '../config/load-settings.js';
import { clash, editsOf, hasFix, withEdits } from '../findings/edits.js';
import type { Edit, Finding } from '../findings/finding.js';
import { splitPlaces } from '../findings/places.js';
import { checkFixes } from '../fixes/check-fixes.js';
import { aboutFile, type Fixes } from '../fixes/patch-files.js';
import { readFile } from '../git/tree.js';
import { judgePatch } from '../panel/verify/judge-patch.js';
import { openReader, type Reader } from '../panel/verify/reader.js';
import { normaliseLineEnds, splitLines } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import { gather } from './gather.js';
import type { ReviewRequest } from './request.js';

const REPAIR_ROUNDS = 2;
const AUTOMATION = /^\.github\/(?:workflows|actions|conclave)\//i;

interface Judged {
  finding: Finding;
  /** Null for an approved fix. */
  reason: string | null;
}

/** What is fixed when no finding is named. */
export function automaticFixes(findings: readonly Finding[]): Finding[] {
  return findings.flatMap(placesToFix).filter(isAutomatic);
}

function isAutomatic(finding: Finding): boolean {
  const { route, verification } = finding;
  return route === 'auto' && hasFix(finding) && ['confirmed', 'unchecked'].includes(verification);
}

export function fixesNeedModel(missingModel: string | null): UsageError {
  return new UsageError(
    'Fixes need a model, which reviews each patch.',
    missingModel ?? 'Name one in CONCLAVE_MODEL or the `model` input.',
  );
}

/** `findings` come worst first. `settingsPath` names settings kept outside the usual file. */
export async function approveFixes(
  findings: readonly Finding[],
  request: ReviewRequest,
  settingsPath?: string,
): Promise<Fixes> {
  if (request.session === null) throw fixesNeedModel(request.missingModel);
  const reader = await openReader(request.session, await gather(request));
  const judged = await Promise.all(
    findings.flatMap(placesToFix).map(async (finding) => {
      const reason = await obstacleTo(finding, reader, settingsPath);
      return reason === null ? judge(finding, reader, REPAIR_ROUNDS) : { finding, reason };
    }),
  );
  const fixes: Fixes = { accepted: [], leftOut: [] };
  for (const { finding, reason } of judged) {
    const rival = fixes.accepted.find((other) => clash(other, finding));
    if (reason === null && rival === undefined) fixes.accepted.push(finding);
    else fixes.leftOut.push({ finding, reason: reason ?? 'Another fix changes the same lines.' });
  }
  return fixes;
}

/** Each place is patched and judged on its own, under the id that people know. */
function placesToFix(finding: Finding): Finding[] {
  return splitPlaces(finding).map((place) => ({ ...place, id: finding.id }));
}

async function obstacleTo(
  finding: Finding,
  reader: Reader,
  settingsPath: string | undefined,
): Promise<string | null> {
  if (!hasFix(finding)) return 'It has no fix to apply.';
  for (const edit of editsOf(finding)) {
    const reason = await obstacleToEdit(edit, reader, settingsPath);
    if (reason !== null) return aboutFile(edit.file, finding, reason);
  }
  return null;
}

async function obstacleToEdit(
  { file, line, endLine, quote }: Edit,
  { change }: Reader,
  settingsPath: string | undefined,
): Promise<string | null> {
  if (AUTOMATION.test(file) || isSettingsPath(file) || file === settingsPath) {
    return 'Conclave never edits workflows or its own settings.';
  }
  const text = await readFile(change.headTree, file);
  if (text === null) return 'The file is missing, a link, binary or over 16 MB.';
  const lines = splitLines(text).slice(line - 1, endLine);
  return lines.join('\n') === quote ? null : 'Its lines are no longer as they were reviewed.';
}

async function judge(finding: Finding, reader: Reader, repairsLeft: number): Promise<Judged> {
  for (const { file, fix } of editsOf(finding)) {
    // Written to the real file, the mask would take the place of the secret that it stands for.
    if (fix.includes(MASK) || (await reader.masker.mask(fix, file)) !== fix) {
      return { finding, reason: 'The fix holds a secret, or the mask for one.' };
    }
  }
  const [checked = finding] = await checkFixes([finding], reader.change);
  const [first, ...rest] = editsOf(checked);
  if (first === undefined) {
    return {
      finding,
      reason: 'The fix changes nothing, doubles a line, or breaks the syntax or indentation.',
    };
  }
  const { is_sound: isSound, repaired_fix: repair, reason } = await judgePatch(checked, reader);
  if (isSound) return { finding: checked, reason: null };
  if (repair === null || repair === first.fix || repairsLeft === 0) {
    return { finding, reason: `It did not pass its review: ${await reader.masker.mask(reason)}` };
  }
  const repaired = { ...first, fix: normaliseLineEnds(repair).replace(/\n$/, '') };
  return judge(withEdits(checked, [repaired, ...rest]), reader, repairsLeft - 1);
}
