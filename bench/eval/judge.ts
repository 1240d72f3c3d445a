import { createHash } from 'node:crypto';
import { z } from 'zod';
import { packBatches } from '../../src/diff/batches.js';
import { fence } from '../../src/model/fence.js';
import { strictFormat } from '../../src/model/question.js';
import type { CallRecord } from '../../src/model/usage.js';
import { READING_GUIDE } from '../../src/panel/subjects/code-prompt.js';
import { gather } from '../../src/review/gather.js';
import type { ReviewRequest } from '../../src/review/request.js';
import { messageOf } from '../../src/support/errors.js';
import type { Case } from '../cases.js';
import type { Outcome } from './evaluate-case.js';
import {
  connectTrial,
  DIFF_TOKENS,
  generousLookUps,
  prepareTrial,
  showPullRequest,
  type Trial,
} from './trial.js';

const ruling = z.object({
  id: z.number(),
  reason: z.string(),
  verdict: z.enum(['worth-fixing', 'minor', 'wrong']),
  known: z.array(z.number()),
  cause: z.string(),
});
const replySchema = z.object({ rulings: z.array(ruling) });

type Said = Outcome['findings'][number];
export type JudgedFinding = Said & Omit<z.output<typeof ruling>, 'id'>;

export type BilledCall = Pick<CallRecord, 'role' | 'persona' | 'inputTokens' | 'cachedInputTokens'>;

export interface Judgement extends Pick<Case, 'repo' | 'number'> {
  knownDefects: number;
  /** Empty when there are problems. */
  arms: { name: string; findings: JudgedFinding[]; calls: BilledCall[] }[];
  problems: string[];
}

const SYSTEM = `You judge the findings that reviewers reported on a pull request. Check each against \
the code, using the tools. Judge what it says, not its length, its tone or how many others say the same.

${READING_GUIDE}

Give one ruling for every finding:
- id: its number.
- reason: what you checked and found, in a sentence.
- verdict: "worth-fixing" if it is true, this change causes or exposes it, and a maintainer would want \
it fixed before merging or soon after. "minor" if it is true but a matter of taste, negligible, advice \
with no failure behind it, or untouched by this change. "wrong" if the code does not bear it out.
- known: the numbers of the known defects that it reports, usually none or one. It must name the same \
failure or its cause; the same lines are not enough. The list is incomplete, so a finding that is not \
on it may well be worth fixing.
- cause: a short name for its root cause. Give exactly the same name to findings that one correction \
would settle, such as a bug, its effect in a caller, its copy in another file and its missing test. \
Give different names to all others.`;

/** One request rules on the findings of all arms, and cannot tell whose they are. */
export async function judgeCase(
  trial: Trial,
  arms: (Outcome & { name: string })[],
): Promise<Judgement> {
  const { repo, number, head, comments } = trial.each;
  const known = comments.filter(({ label }) => label === 'valid');
  const unjudged = { repo, number, knownDefects: known.length, arms: [] };
  const unfinished = arms.filter(({ status }) => status !== 'complete');
  if (unfinished.length > 0) {
    return {
      ...unjudged,
      problems: unfinished.map(({ name, status }) => `The review by ${name} is ${status}.`),
    };
  }
  const mixed = mix(
    arms.flatMap(({ findings }) => findings),
    head,
  );
  const { access, gaps } = connectTrial(trial);
  try {
    const rulings =
      mixed.length === 0 ? [] : await askJudge(await prepareTrial(trial, access), known, mixed);
    const withRuling = (finding: Said): JudgedFinding => {
      const { reason, verdict, known, cause } = rulings.find(
        ({ id }) => mixed[id - 1] === finding,
      )!;
      return { ...finding, reason, verdict, known, cause: cause.trim().toLowerCase() };
    };
    const judged = arms.map(({ name, findings, usage }) => ({
      name,
      findings: findings.map(withRuling),
      calls: usage.calls.map(({ role, persona, inputTokens, cachedInputTokens }) => ({
        role,
        persona,
        inputTokens,
        cachedInputTokens,
      })),
    }));
    return { ...unjudged, arms: judged, problems: [] };
  } catch (error) {
    return { ...unjudged, problems: [`The judge did not finish. ${messageOf(error)}`, ...gaps] };
  }
}

/** The order depends on the seed and the texts alone, so not on the order of the arms. */
function mix(findings: Said[], seed: string) {
  const keyOf = (finding: Said) =>
    createHash('sha256')
      .update(seed + showFinding(finding))
      .digest('hex');
  return findings.toSorted((first, second) => keyOf(first).localeCompare(keyOf(second), 'en'));
}

/** Without the severity, which would sway the judge, or the fix, whose form differs by arm. */
function showFinding({ file, line, title, why, places }: Said) {
  const others = places.map((place) => `${place.file}:${place.line}`).join(', ');
  const text = `${title.replace(/\.$/, '')}. ${why}${others && ` The same goes for ${others}.`}`;
  return `${file}:${line}: ${text.replace(/\s+/g, ' ')}`;
}

async function askJudge(request: ReviewRequest, known: Case['comments'], findings: Said[]) {
  const material = await gather(request);
  const numbered = (rows: string[]) =>
    rows.map((row, index) => `${index + 1}. ${row}`).join('\n\n') || 'None.';
  const defects = known.map(
    ({ path, from_line, to_line, note }) => `${path}:${from_line}-${to_line}: ${note}`,
  );
  const lists = [
    fence('known-defects', numbered(defects)),
    fence('findings', numbered(findings.map(showFinding))),
  ];
  const { values, failure } = await request.session!.ask({
    role: 'verify',
    persona: 'judge',
    system: SYSTEM,
    shared: showPullRequest(material, packBatches(material.scope.readable, DIFF_TOKENS)[0] ?? []),
    task: await material.masker.mask(lists.join('\n\n')),
    format: formatFor(findings.length, known.length),
    ...generousLookUps(material),
  });
  if (failure !== null) throw new Error(failure.message);
  return values.at(-1)!.rulings;
}

function formatFor(findings: number, known: number) {
  const checked = ruling.extend({
    id: z.int().min(1).max(findings),
    known: z.array(z.int().min(1).max(known)),
    cause: z.string().trim().min(1),
  });
  const rulings = z
    .array(checked)
    .refine(
      (all) => all.length === findings && new Set(all.map(({ id }) => id)).size === findings,
      `Give exactly one ruling for each id from 1 to ${findings}.`,
    );
  return strictFormat('rulings', replySchema, z.object({ rulings }));
}
