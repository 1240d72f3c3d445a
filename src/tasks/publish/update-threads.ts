import type { Finding, Place } from '../../findings/finding.js';
import { nullIfUnsupported } from '../../github/errors.js';
import type { Conversation, PullRequestClient } from '../../github/pull-request.js';
import { joinBlocks } from '../../report/markdown/blocks.js';
import { codeSpan } from '../../report/markdown/code.js';
import { renewPlaces } from '../../report/markdown/inline-comment.js';
import type { LinkBase } from '../../report/markdown/links.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import type { Report } from '../../report/report.js';
import { progressOf } from '../../review/history/progress-note.js';
import { withMarker } from '../state/markers.js';
import {
  findingThreads,
  findSummary,
  storePlaces,
  type FindingThread,
  type ThreadState,
} from '../state/own-comments.js';

/** GitHub allows 80 writes a minute. The rest are done by the next run. */
const MOST_UPDATES = 30;
const MARKER_AND_BANNER =
  /^(?:<!--.*\r?\n)?(> \*\*(?:Fixed|Partly fixed|Dismissed|Pre-existing|Found again)\b.*\s+)?/;

interface Fate {
  shown: ThreadState['shown'];
  /** Markdown for the top of the comment. */
  banner: string;
}

interface Update {
  own: FindingThread;
  fate: Fate;
  /** Where the thread's list of places is out of date, what to write it from. */
  renewal: { finding: Finding; places: Place[] } | null;
}

/** Makes each thread say what has become of its finding, and resolves it where the token may. */
export async function updateThreads(
  client: PullRequestClient,
  report: Report,
  conversation: Conversation,
  links: LinkBase,
): Promise<void> {
  for (const update of outdatedThreads(report, conversation).slice(0, MOST_UPDATES)) {
    await updateThread(client, update, links);
  }
}

/** The fixed findings whose thread does not say so yet. The state keeps them until it does. */
export function unmarkedFixes(report: Report, conversation: Conversation): string[] {
  return outdatedThreads(report, conversation)
    .filter(({ fate }) => fate.shown === 'fixed')
    .map(({ own }) => own.state.id);
}

function outdatedThreads(report: Report, conversation: Conversation): Update[] {
  const fates = fatesOf(report, findSummary(conversation)?.state?.unmarked ?? []);
  const open = new Map([...report.findings, ...report.manualChecks].map((each) => [each.id, each]));
  return findingThreads(conversation).flatMap((own) => {
    const { id, shown } = own.state;
    const [fate, finding] = [fates.get(id), open.get(id)];
    const places = finding && changedPlaces(finding, own);
    const renewal = finding && places ? { finding, places } : null;
    if (fate === undefined || fate.shown === shown) {
      // A finding that was not judged again can still gain a place.
      const banner = fate?.banner ?? MARKER_AND_BANNER.exec(own.comment.body)?.[1]?.trim() ?? '';
      return renewal === null ? [] : { own, fate: { shown, banner }, renewal };
    }
    const isBack = shown === 'fixed' && fate.shown === 'open';
    const foundAgain = fateOf('open', `**Found again** in ${commitOf(report)}.`);
    return { own, fate: isBack ? foundAgain : fate, renewal };
  });
}

/** The places away from the thread, unless it lists them already. Its own may have been fixed. */
function changedPlaces(finding: Finding, { thread, state }: FindingThread): Place[] | undefined {
  const { file, line, endLine, side, quote, places = [] } = finding;
  if (places.length === 0 && state.placesDigest === undefined) return undefined;
  const all = [{ file, line, endLine, side, quote }, ...places];
  const lastLine = thread.line === null ? null : thread.line - (state.overhang ?? 0);
  const inFile = all.filter((place) => place.file === thread.path);
  // GitHub stops following a thread whose lines were edited, and then the file has to do.
  const own = lastLine === null ? inFile[0] : inFile.find((place) => place.endLine === lastLine);
  const others = all.filter((place) => place !== own);
  return storePlaces(others).placesDigest === state.placesDigest ? undefined : others;
}

/** A later entry overrules an earlier one, so a defect that came back is open again. */
function fatesOf(report: Report, unmarked: readonly string[]): Map<string, Fate> {
  const fates = new Map(unmarked.map((id) => [id, fateOf('fixed', '**Fixed.**')]));
  for (const { id, reason } of report.sinceLast?.fixed ?? []) {
    fates.set(id, fateOf('fixed', `**Fixed** as of ${commitOf(report)}.`, reason));
  }
  for (const { id } of report.preExisting) {
    fates.set(
      id,
      fateOf(
        'pre-existing',
        '**Pre-existing.** The base has this code now, so it no longer counts here.',
      ),
    );
  }
  for (const finding of [...report.findings, ...report.manualChecks]) {
    if (finding.standing !== 'unjudged') fates.set(finding.id, fateOfOpen(finding, report));
  }
  for (const { finding, by, reason } of report.dismissed) {
    fates.set(finding.id, fateOf('dismissed', `**Dismissed** by ${codeSpan(by)}.`, reason));
  }
  return fates;
}

function fateOfOpen(finding: Finding, report: Report): Fate {
  if (finding.standing !== 'partly-resolved') return { shown: 'open', banner: '' };
  return fateOf('partly-fixed', `**Partly fixed** as of ${commitOf(report)}.`, progressOf(finding));
}

function fateOf(shown: Fate['shown'], lead: string, reason = ''): Fate {
  return { shown, banner: `> ${lead} ${safeLine(reason)}`.trim() };
}

function commitOf({ head }: Report): string {
  return codeSpan(head.slice(0, 7));
}

/** The text is edited last, because its marker records that the thread is up to date. */
async function updateThread(
  client: PullRequestClient,
  { own: { thread, comment, state }, fate: { shown, banner }, renewal }: Update,
  links: LinkBase,
): Promise<void> {
  const isClosed = (fate: Fate['shown']): boolean => fate !== 'open' && fate !== 'partly-fixed';
  // A thread that a person resolved stays resolved; only Conclave's own closing is taken back.
  const isDue = isClosed(shown) !== isClosed(state.shown) && isClosed(shown) !== thread.isResolved;
  if (isDue && thread.id !== null) {
    // Resolving takes "contents: write", which Conclave does not ask for.
    await client.setThreadResolved(thread.id, isClosed(shown)).catch(nullIfUnsupported);
  }
  const posted = comment.body.replace(MARKER_AND_BANNER, '');
  const text = renewal ? renewPlaces(posted, renewal.finding, renewal.places, links) : posted;
  const renewed = { ...state, shown, ...(renewal && storePlaces(renewal.places)) };
  await client.updateThreadComment(
    comment.id,
    withMarker('finding', renewed, joinBlocks([banner, text])),
  );
}
