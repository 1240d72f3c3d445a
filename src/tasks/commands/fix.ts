import type { Finding } from '../../findings/finding.js';
import { matchReviewed, patchFiles, type Fixes, type Patched } from '../../fixes/patch-files.js';
import { joinBlocks } from '../../report/markdown/blocks.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine } from '../../report/markdown/safe-text.js';
import { approveFixes, automaticFixes } from '../../review/approve-fixes.js';
import { unique } from '../../support/collections.js';
import { UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { countOf, shorten } from '../../support/words.js';
import type { Host } from '../host.js';
import { prepareReview, splitNames } from '../prepare-review.js';
import { fixBranch } from '../propose/branch-names.js';
import { checkCanBuildOn, checkHeadStands } from '../propose/check-source.js';
import { proposeFiles } from '../propose/propose-branches.js';
import {
  openPullRequest,
  readPullRequestChange,
  type OpenedPullRequest,
} from '../read-pull-request.js';
import { hasResult } from '../replay.js';
import { readDecisions } from '../state/decisions.js';
import { findSummary } from '../state/own-comments.js';
import type { Invocation } from './command.js';

const MOST_ROWS = 40;

export async function fix(invocation: Invocation): Promise<undefined> {
  const { pull, host, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  checkCanBuildOn(opened, 'conclave review --fix');
  const patched = await patch(chooseFindings(invocation), opened, host);
  host.options.signal?.throwIfAborted();
  if (patched.accepted.length === 0) {
    await reply(joinBlocks(['No fix was applied.', listFixes(patched)]));
    return;
  }
  await checkHeadStands(opened);
  const count = countOf(patched.accepted.length, 'fix', 'fixes');
  const title = `Apply ${count} from the review of #${pull.number}`;
  const lead = `Merge this into #${pull.number} to take the changes. A model reviewed each patch; no test was run.`;
  const draft = {
    branch: fixBranch(pull.number, host.jobName),
    base: pull.head.ref,
    parent: pull.head.sha,
    files: patched.files,
    message: `${title}\n\nFindings: ${unique(patched.accepted.map(({ id }) => id)).join(', ')}`,
    title,
    body: joinBlocks([lead, listFixes(patched)]),
    isDraft: false,
  };
  const { number } = await proposeFiles(draft, opened, host);
  await reply(joinBlocks([`#${number} holds ${count} for this branch.`, listFixes(patched)]));
}

function chooseFindings(invocation: Invocation): Finding[] {
  const open = openFindings(invocation);
  const ids = splitNames(invocation.argument.replaceAll('`', ''));
  const known = open.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    const match = nearest(unknown, known);
    throw new UsageError(
      `There is no open finding \`${shorten(unknown, 40)}\`.`,
      match === null ? 'Take the id from the summary.' : `Did you mean \`${match}\`?`,
    );
  }
  const chosen =
    ids.length === 0 ? automaticFixes(open) : open.filter(({ id }) => ids.includes(id));
  if (chosen.length > 0) return chosen;
  throw new UsageError(
    'No open finding has a fix that is routed `auto`.',
    'Name those that you want, as in `/review fix ID ID`.',
  );
}

function openFindings({ pull, conversation }: Invocation): Finding[] {
  if (!hasResult(pull, conversation)) {
    throw new UsageError(
      'The head has no review on record, or has moved since.',
      'Comment `/review`, then ask for the fixes.',
    );
  }
  const { dismissals } = readDecisions(conversation, pull.head.sha, pull.base.ref);
  const findings = findSummary(conversation)?.state?.findings ?? [];
  return findings.filter(({ id, isPreExisting }) => !isPreExisting && !dismissals.has(id));
}

async function patch(findings: Finding[], opened: OpenedPullRequest, host: Host): Promise<Patched> {
  const change = await readPullRequestChange(opened, host);
  const request = prepareReview(change, opened.policy, host.options);
  const { settingsFile } = host.options;
  const settingsPath = typeof settingsFile === 'object' ? settingsFile.name : settingsFile;
  const approved = await approveFixes(findings, request, settingsPath?.replace(/^\.?\//, ''));
  return patchFiles(approved, async (path) => {
    const bytes = await opened.remote.git.run(['cat-file', 'blob', `${change.head}:${path}`]);
    return matchReviewed(path, bytes, change.headTree);
  });
}

function listFixes({ accepted, leftOut }: Fixes): string {
  const name = ({ id, title }: Finding): string => `- ${codeSpan(id)} ${safeLine(title, 120)}`;
  const list = (heading: string, rows: string[]): string => {
    const rest = rows.length > MOST_ROWS ? [`- and ${rows.length - MOST_ROWS} more`] : [];
    const shown = [...rows.slice(0, MOST_ROWS), ...rest].join('\n');
    return shown && `**${heading}**\n\n${shown}`;
  };
  const failures = leftOut.map(
    ({ finding, reason }) => `${name(finding)}: ${safeLine(reason, 300)}`,
  );
  return joinBlocks([list('Applied', accepted.map(name)), list('Left out', failures)]);
}
