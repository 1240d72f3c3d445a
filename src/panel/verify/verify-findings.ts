import pLimit from 'p-limit';
import type { Settings } from '../../config/settings.js';
import type { Scope } from '../../diff/scope/scope.js';
import { compareClaims, withoutFix, type Finding } from '../../findings/finding.js';
import { withPlaces } from '../../findings/places.js';
import { compareSeverity, isAtLeast } from '../../findings/severity.js';
import type { Answer } from '../../model/question.js';
import { reachesThreshold } from '../../report/decide.js';
import { removalOf, type Removal } from '../../report/report.js';
import { groupBy } from '../../support/collections.js';
import { countOf, shorten } from '../../support/words.js';
import type { Asking } from '../ask/ask-personas.js';
import type { Copies } from '../join/copies.js';
import { groupByCause } from '../join/group-places.js';
import { openReader, type Reader, type ReaderInputs } from './reader.js';
import { claimsAbsence } from './search-claim.js';
import { VERDICT_FORMAT, type VerdictReply } from './verdict-format.js';
import { VERIFIER_SYSTEM, writeVerifierTask } from './verifier-prompt.js';

const NOT_ASKED = 'Comment "/review" to try again.';

export interface Verified {
  findings: Finding[];
  removed: Removal[];
  problems: string[];
}

type Answers = Map<Finding, Answer<VerdictReply>>;

/** Has a second reader try to refute each finding that could block, go inline, or be searched for. */
export async function verifyFindings(
  findings: readonly Finding[],
  inputs: ReaderInputs & Asking & { scope: Scope },
): Promise<Verified> {
  const { settings, session, masker, onProgress } = inputs;
  const chosen = choose(findings, settings);
  const answers: Answers =
    session === null || chosen.length === 0
      ? new Map<Finding, never>()
      : await askAll(chosen, await openReader(session, inputs, inputs.scope.readable), onProgress);
  const due = new Set(chosen.flat());
  const verified: Verified = { findings: [], removed: [], problems: [] };
  const failures: string[] = [];
  for (const finding of findings) {
    const answer = answers.get(finding);
    const reply = answer?.values.at(-1);
    if (reply !== undefined) {
      record(verified, finding, {
        ...reply,
        reason: shorten(await masker.mask(reply.reason), 600),
      });
    } else if (due.has(finding)) {
      verified.findings.push({ ...finding, verification: 'unverified' });
      if (mustBeVerified(finding, settings)) failures.push(answer?.failure?.message ?? NOT_ASKED);
    } else {
      verified.findings.push(finding);
    }
  }
  const problems = [...groupBy(failures, (message) => message)].map(
    ([message, group]) => `${countOf(group.length, 'finding')} could not be verified. ${message}`,
  );
  return { ...verified, problems };
}

function mustBeVerified(finding: Finding, settings: Settings): boolean {
  return isAtLeast(finding.severity, 'P1') || reachesThreshold(finding, settings.gate);
}

/** An earlier finding is asked about again only if it must be verified and still is not. */
function choose(findings: readonly Finding[], settings: Settings): Copies<Finding>[] {
  const { max, min_severity: minimum } = settings.inline;
  const waiting = findings.filter(({ verification }) =>
    ['unchecked', 'unverified'].includes(verification),
  );
  const groups = groupByCause(waiting.sort(compareClaims));
  const isNew = ({ standing }: Finding): boolean => standing === 'new';
  const fresh = groups.filter((group) => group.some(isNew)).map(([leader]) => leader);
  const mayGoInline = fresh.slice(0, max).filter(({ severity }) => isAtLeast(severity, minimum));
  const wanted = new Set([...mayGoInline, ...fresh.filter(claimsAbsence)]);
  return groups.filter(([leader]) => wanted.has(leader) || mustBeVerified(leader, settings));
}

/** One call confirms all the places of a defect, but each place has to be refuted on its own. */
async function askAll(
  groups: readonly Copies<Finding>[],
  reader: Reader,
  onProgress: Asking['onProgress'],
): Promise<Answers> {
  const answers: Answers = new Map();
  const progress = { answered: 0, total: groups.length };
  const report = (): void => onProgress?.({ stage: 'verify', ...progress });
  // Each task starts with searches, so the limit also bounds the git processes.
  const limit = pLimit(reader.concurrency);
  const ask = async ([leader, ...copies]: Copies<Finding>): Promise<void> => {
    const answer = await limit(() => askVerifier(withPlaces(leader, copies), reader));
    const verdict = answer.values.at(-1)?.verdict;
    const apart = verdict === undefined || verdict === 'confirmed' ? [] : copies;
    for (const finding of [leader, ...copies]) answers.set(finding, answer);
    progress.answered++;
    progress.total += apart.length;
    report();
    await Promise.all(apart.map((copy) => ask([copy])));
  };
  report();
  await Promise.all(groups.map(ask));
  return answers;
}

async function askVerifier(finding: Finding, reader: Reader): Promise<Answer<VerdictReply>> {
  const task = await writeVerifierTask(finding, reader.change, reader.hasRepository);
  const question = { persona: 'verifier', system: VERIFIER_SYSTEM, task, format: VERDICT_FORMAT };
  return reader.ask({ role: 'verify', ...question });
}

function record(verified: Verified, finding: Finding, reply: VerdictReply): void {
  if (reply.verdict === 'refuted') {
    verified.removed.push(removalOf(finding, 'refuted', reply.reason));
  } else if (reply.verdict === 'uncertain') {
    const notes = [...finding.notes, `The verifier could not tell. ${reply.reason}`];
    verified.findings.push({ ...withoutFix(finding), notes, verification: 'uncertain' });
  } else {
    // One that an earlier verifier failed on has had no chance at a thread, so it counts as new.
    const standing = finding.verification === 'unverified' ? 'new' : finding.standing;
    verified.findings.push({ ...confirm(finding, reply), standing, verification: 'confirmed' });
  }
}

/** The verifier may make a finding milder, never worse: nobody would check the worse one. */
function confirm(finding: Finding, { severity, reason, fix_is_sound }: VerdictReply): Finding {
  const checked = fix_is_sound ? finding : withoutFix(finding);
  if (severity === null || compareSeverity(severity, finding.severity) <= 0) return checked;
  const note = `The verifier lowered this from ${finding.severity}. ${reason}`;
  return { ...checked, severity, notes: [...finding.notes, note] };
}
