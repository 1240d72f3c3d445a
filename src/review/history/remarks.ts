import { posix } from 'node:path';
import type { SecretMasker } from '../../code/secret-masker.js';
import type { Change } from '../../diff/change.js';
import type { Finding } from '../../findings/finding.js';
import { areNear, sayTheSame } from '../../findings/same-defect.js';
import { showSurroundings } from '../../lookup/surroundings.js';
import { fence } from '../../model/fence.js';
import { shorten } from '../../support/words.js';
import type { Remark } from './history.js';

export const COMMENTS_PERSONA = 'previous-comments';

const MOST_REQUESTS = 40;
const REMARK_CHARACTERS = 1200;
const REPLIES_SHOWN = 4;
const LINES_AROUND = 8;
const TAG = /\s*[[(]?\bcomment-(\d+)\b[\])]?:?/g;
const APPLAUSE =
  /^(?:[^\p{L}\p{N}]|lgtm|looks? (?:good|great)|to me|thanks?|thank you|nice|great|done|approved)*$/iu;

export async function maskRemarks(
  remarks: readonly Remark[],
  masker: SecretMasker,
): Promise<Remark[]> {
  const mask = async (text: string): Promise<string> =>
    shorten((await masker.mask(text)).replace(/<!--.*?(?:-->|$)/gs, ''), REMARK_CHARACTERS);
  const masked: Remark[] = [];
  for (const { body, replies, thread, ...rest } of remarks) {
    const latest = replies.slice(-REPLIES_SHOWN);
    const hunkEnd = (await masker.mask(thread?.diffHunk ?? '', thread?.location.file))
      .split('\n')
      .slice(-LINES_AROUND);
    masked.push({
      ...rest,
      body: await mask(body),
      replies: await Promise.all(
        latest.map(async (reply) => ({ ...reply, body: await mask(reply.body) })),
      ),
      thread: thread && { ...thread, diffHunk: shorten(hunkEnd.join('\n'), REMARK_CHARACTERS) },
    });
  }
  return masked;
}

/** The remarks that may ask for something: not the author's own, and not on a deleted file. */
export async function findRequests(remarks: readonly Remark[], change: Change): Promise<Remark[]> {
  const others = remarks.filter(({ isByAuthor, body }) => !isByAuthor && !APPLAUSE.test(body));
  const existing = new Set(others.length > 0 ? await change.headTree.paths() : []);
  const isOpen = ({ thread }: Remark): number => Number(thread?.isResolved === false);
  return others
    .map((remark) => afterRenames(remark, change))
    .filter(({ thread }) => thread === null || existing.has(thread.location.file))
    .sort((first, second) => isOpen(first) - isOpen(second))
    .slice(-MOST_REQUESTS);
}

function afterRenames(remark: Remark, { files }: Change): Remark {
  const { thread } = remark;
  const renamed = files.find(
    ({ status, oldPath }) => status === 'renamed' && oldPath === thread?.location.file,
  );
  if (thread === null || renamed === undefined) return remark;
  return { ...remark, thread: { ...thread, location: { ...thread.location, file: renamed.path } } };
}

/** What the previous-comments persona reads besides the diff. */
export async function showRequests(requests: readonly Remark[], change: Change): Promise<string> {
  const shown: string[] = [];
  for (const [index, { author, body, replies, thread }] of requests.entries()) {
    const parts = [
      `comment-${index + 1}${thread?.isResolved ? ' (marked resolved)' : ''}`,
      ...[{ author, body }, ...replies].map((said) => `${said.author}: ${said.body}`),
      thread && `The code then:\n${thread.diffHunk}`,
      thread && `The code now:\n${await showSurroundings(change, thread.location, LINES_AROUND)}`,
    ];
    shown.push(parts.filter(Boolean).join('\n'));
  }
  return fence('comments', shown.join('\n\n'));
}

/** Links a finding of that persona to its request. Null if it is about no request at all. */
export function linkToRequest(finding: Finding, requests: readonly Remark[]): Finding | null {
  const said = [finding.why, finding.title, ...finding.evidence.map(({ why }) => why)].join(' ');
  const [tag] = said.matchAll(TAG);
  const request =
    requests[Number(tag?.[1]) - 1] ??
    requests.find(({ url }) => said.includes(url)) ??
    requests.find(({ thread }) => thread !== null && areNear(thread.location, finding));
  if (request === undefined) return finding.reviewers.length > 1 ? withoutTags(finding) : null;
  return {
    ...withoutTags(finding),
    evidence: [...finding.evidence, { reviewer: request.author, why: request.body }],
    references: [{ kind: 'request', label: `asked by ${request.author}`, url: request.url }],
  };
}

/** The tags that name comments in a prompt mean nothing to a reader. */
export function withoutTags(finding: Finding): Finding {
  if (!finding.reviewers.includes(COMMENTS_PERSONA)) return finding;
  const strip = (text: string): string => text.replace(TAG, '').trim();
  return {
    ...finding,
    title: strip(finding.title),
    why: strip(finding.why),
    evidence: finding.evidence.map((each) => ({ ...each, why: strip(each.why) })),
  };
}

/** The remark in which a person has made the same point about the same code. */
export function findSameRemark(finding: Finding, remarks: readonly Remark[]): Remark | undefined {
  const isAboutCode = ({ thread, body }: Remark): boolean =>
    thread === null
      ? body.includes(posix.basename(finding.file))
      : areNear(thread.location, finding);
  const makesPoint = ({ body }: { body: string }): boolean =>
    sayTheSame(finding, { title: '', why: body });
  return remarks.find(
    (remark) => isAboutCode(remark) && [remark, ...remark.replies].some(makesPoint),
  );
}
