import { GitHubError, isGitHubError } from '../../github/errors.js';
import type { Conversation, PullRequestClient } from '../../github/pull-request.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import type { Report } from '../../report/report.js';
import { withMarker } from '../state/markers.js';
import {
  findingThreads,
  findSummary,
  type FindingThread,
  type ThreadState,
} from '../state/own-comments.js';

/** GitHub allows 80 writes a minute. The rest are done by the next run. */
const MOST_UPDATES = 30;
const MARKER_AND_BANNER = /^(?:<!--.*\r?\n)?(?:> \*\*(?:Fixed|Partly fixed|Dismissed)\b.*\s+)?/;

interface Fate {
  shown: ThreadState['shown'];
  banner: string;
}

/** Makes each thread say what has become of its finding, and resolves it where the token may. */
export async function updateThreads(
  client: PullRequestClient,
  report: Report,
  conversation: Conversation,
  warn: (message: string) => void,
): Promise<void> {
  try {
    for (const { own, fate } of outdatedThreads(report, conversation).slice(0, MOST_UPDATES)) {
      await updateThread(client, own, fate);
    }
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    warn(error.message);
  }
}

/** The fixed findings whose thread does not say so yet. The state keeps them until it does. */
export function unmarkedFixes(report: Report, conversation: Conversation): string[] {
  return outdatedThreads(report, conversation)
    .filter(({ fate }) => fate.shown === 'fixed')
    .map(({ own }) => own.state.id);
}

function outdatedThreads(
  report: Report,
  conversation: Conversation,
): { own: FindingThread; fate: Fate }[] {
  const fates = fatesOf(report, findSummary(conversation)?.state?.unmarked ?? []);
  return findingThreads(conversation).flatMap((own) => {
    const fate = fates.get(own.state.id);
    return fate === undefined || fate.shown === own.state.shown ? [] : { own, fate };
  });
}

/** A later entry overrules an earlier one, so a defect that came back is open again. */
function fatesOf(report: Report, unmarked: readonly string[]): Map<string, Fate> {
  const commit = codeSpan(report.head.slice(0, 7));
  const fates = new Map<string, Fate>();
  const add = (id: string, shown: Fate['shown'], lead: string, reason = ''): void => {
    fates.set(id, { shown, banner: lead && `> ${`${lead} ${safeLine(reason)}`.trim()}\n\n` });
  };
  for (const id of unmarked) add(id, 'fixed', '**Fixed.**');
  for (const { id, reason } of report.sinceLast?.fixed ?? [])
    add(id, 'fixed', `**Fixed** as of ${commit}.`, reason);
  for (const { id, standing, notes } of [...report.findings, ...report.manualChecks]) {
    const rest = notes[0]?.replace(/^Partly fixed\. /, '');
    if (standing === 'partly-resolved')
      add(id, 'partly-fixed', `**Partly fixed** as of ${commit}.`, rest);
    else if (standing !== 'unjudged') add(id, 'open', '');
  }
  for (const { finding, by, reason } of report.dismissed) {
    add(finding.id, 'dismissed', `**Dismissed** by ${codeSpan(by)}.`, reason);
  }
  return fates;
}

/** The text is edited last, because its marker records that the thread is up to date. */
async function updateThread(
  client: PullRequestClient,
  { thread, comment, state }: FindingThread,
  { shown, banner }: Fate,
): Promise<void> {
  const isClosed = (fate: Fate['shown']): boolean => fate === 'fixed' || fate === 'dismissed';
  // A thread that a person resolved stays resolved; only Conclave's own closing is taken back.
  if (isClosed(shown) !== isClosed(state.shown) && isClosed(shown) !== thread.isResolved) {
    await client.setThreadResolved(thread.id, isClosed(shown)).catch((error: unknown) => {
      // Resolving takes "contents: write", which Conclave does not ask for.
      if (!isGitHubError(error, 'forbidden')) throw error;
    });
  }
  const text = banner + comment.body.replace(MARKER_AND_BANNER, '');
  await client.updateThreadComment(comment.id, withMarker('finding', { ...state, shown }, text));
}
