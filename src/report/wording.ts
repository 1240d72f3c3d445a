import type { Finding, Location } from '../findings/finding.js';
import type { Usage } from '../model/usage.js';
import { groupBy, unique } from '../support/collections.js';
import { countOf, formatNumber, listSome } from '../support/words.js';
import type {
  FileCoverage,
  Removal,
  Report,
  SecretInHistory,
  Signed,
  SinceLast,
  TriagePreview,
} from './report.js';

export const SECRETS_HEADING = 'Secrets to revoke';
const STAGE_NAMES: Readonly<Record<Removal['stage'], string>> = {
  invalid: 'malformed',
  ungrounded: 'not found in the code',
  'low-confidence': 'low in confidence',
  duplicate: 'merged with another',
  protected: 'aimed at a protected file',
  untouched: 'on code that the push left alone',
  outside: 'outside the named paths',
  'already-said': 'already said by a person',
  learned: 'dismissed by a note of the team',
  refuted: 'refuted by the verifier',
};

export function isCommit(revision: string): boolean {
  return /^[0-9a-f]{7,64}$/.test(revision);
}

/** "main..feature at 1a2b3c4". */
export function describeRevision({ subject, head }: Report): string {
  return isCommit(head) ? `${subject} at ${head.slice(0, 7)}` : subject;
}

/** "12" or "12-14". */
export function lineRange({ line, endLine }: Location): string {
  return endLine > line ? `${line}-${endLine}` : `${line}`;
}

/** "a.ts:3" or "a.ts:3-5", with a word for lines that are gone. */
export function describeLocation(location: Location): string {
  return `${location.file}:${lineRange(location)}${location.side === 'old' ? ' (removed)' : ''}`;
}

/** "Also in 19 other places". */
export function describePlaces({ places = [] }: Pick<Finding, 'places'>): string {
  return `Also in ${countOf(places.length, 'other place')}`;
}

export function filesWith(
  files: readonly FileCoverage[],
  coverage: FileCoverage['coverage'],
): FileCoverage[] {
  return files.filter((file) => file.coverage === coverage);
}

/** "3 of 10 files", or "10 files" when it is all of them. */
export function countFiles(
  files: readonly FileCoverage[],
  coverage: FileCoverage['coverage'],
): string {
  const count = filesWith(files, coverage).length;
  const total = countOf(files.length, 'file');
  return count === files.length ? total : `${formatNumber(count)} of ${total}`;
}

/** "7 reviewed, 2 ignored", with what was missed first. */
export function describeCoverage(files: readonly FileCoverage[]): string {
  const names = { unreviewed: 'not reviewed', reviewed: 'reviewed', ignored: 'ignored' };
  return (['unreviewed', 'reviewed', 'ignored'] as const)
    .map((coverage) => ({ name: names[coverage], count: filesWith(files, coverage).length }))
    .filter(({ count }) => count > 0)
    .map(({ name, count }) => `${formatNumber(count)} ${name}`)
    .join(', ');
}

export function describeConfidence(finding: Finding): string {
  const remarks = {
    confirmed: ', verified',
    unverified: ', not verified',
    uncertain: '',
    unchecked: '',
  };
  return `${Math.round(finding.confidence * 100)}% confidence${remarks[finding.verification]}`;
}

export function describeGate({ gate }: Report): string {
  return gate.passed ? 'Gate passed' : 'Gate failed';
}

export function describeOverride({ by, reason }: Signed): string {
  return `Overridden by ${by}: ${reason}`;
}

/** "P0 The title (k3f9a2), by a login: the reason". */
export function describeDismissal({ finding, by, reason }: Report['dismissed'][number]): string {
  const { severity, title, id } = finding;
  return [`${severity} ${title} (${id}), by ${by}`, reason].filter(Boolean).join(': ');
}

/** "2 of 3 fixed, 1 partly, 1 new". */
export function describeSinceLast({ earlier, fixed, partlyFixed, added }: SinceLast): string {
  const parts = [
    earlier > 0 && `${formatNumber(fixed.length)} of ${formatNumber(earlier)} fixed`,
    partlyFixed > 0 && `${formatNumber(partlyFixed)} partly`,
    added > 0 && `${formatNumber(added)} new`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function describeRemovals(removed: readonly Removal[]): string {
  const stages = [...groupBy(removed, (removal) => removal.stage)].map(
    ([stage, group]) => `${formatNumber(group.length)} ${STAGE_NAMES[stage]}`,
  );
  return `${countOf(removed.length, 'finding')} set aside: ${stages.join(', ')}.`;
}

export function describeUsage(usage: Usage): string {
  const input = describeInput(usage.inputTokens, usage.cachedInputTokens);
  const output = countOf(usage.outputTokens, 'output token');
  const cost = `${countOf(usage.calls.length, 'model call')}: ${input}, ${output}.`;
  return [cost, ...describeFallbacks(usage)].join(' ');
}

function describeFallbacks({ calls }: Usage): string[] {
  const answered = calls.filter(
    ({ inPlaceOf, outcome }) => inPlaceOf && ['answered', 'repaired'].includes(outcome),
  );
  const groups = groupBy(answered, ({ model, inPlaceOf }) => {
    // The remedy that follows the cause is of no use here.
    const [cause = ''] = inPlaceOf?.reason.split(/(?<=\.) (?=[A-Z])/) ?? [];
    return `${model}, because ${cause.replace(/^The /, 'the ')}`;
  });
  return [...groups].map(([answerer, group]) => {
    const personas = listSome(unique(group.map(({ persona }) => persona)), 4);
    return `Answered for ${personas} by the fallback ${answerer}`;
  });
}

export function describeEstimate({ estimate }: TriagePreview): string {
  if (estimate.calls === 0) return 'No model calls.';
  const calls = countOf(estimate.calls, 'model call');
  const batches = countOf(estimate.batches, 'batch', 'batches');
  const input = describeInput(estimate.inputTokens, estimate.cachedInputTokens);
  return `${calls} in ${batches}: about ${input}, of a budget of ${formatNumber(estimate.budgetTokens)}.`;
}

export function budgetWarning({ estimate }: TriagePreview): string | null {
  const excess = estimate.inputTokens - estimate.budgetTokens;
  if (excess <= 0) return null;
  return `Over budget by about ${countOf(excess, 'token')}, so the review may be incomplete. Raise the budget, or review a smaller change.`;
}

function describeInput(tokens: number, cached: number): string {
  const input = countOf(tokens, 'input token');
  return cached === 0 ? input : `${input} (${formatNumber(cached)} cached)`;
}

/** `asCode` marks the commit and the path in the reader's format. */
export function describeSecret(
  { name, commit, file, line }: SecretInHistory,
  asCode = (text: string): string => text,
): string {
  const place = `${asCode(commit.slice(0, 7))} still holds it, at ${asCode(`${file}:${line}`)}`;
  return `${name}: it was removed, but commit ${place}. Anyone who can fetch that commit can use it, so revoke it.`;
}

/** "security, correctness · 90% confidence". A rule is certain, so it states no confidence. */
export function describeSource(finding: Finding): string {
  const names = finding.reviewers.join(', ');
  return finding.source === 'rule' ? `rule: ${names}` : `${names} · ${describeConfidence(finding)}`;
}
