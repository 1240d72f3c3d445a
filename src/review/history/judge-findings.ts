import pLimit from 'p-limit';
import { z } from 'zod';
import type { ChangedFile } from '../../diff/change.js';
import { showFileDiff } from '../../diff/show-diff.js';
import { showSurroundings } from '../../lookup/surroundings.js';
import { fence } from '../../model/fence.js';
import { strictFormat } from '../../model/question.js';
import { READING_GUIDE } from '../../panel/subjects/code-prompt.js';
import type { Reader } from '../../panel/verify/reader.js';
import { searchClaim } from '../../panel/verify/search-claim.js';
import { unique } from '../../support/collections.js';
import { shorten } from '../../support/words.js';
import type { Carried } from './carry-findings.js';
import { filesAbout } from './mentions.js';

const FINDINGS_PER_CALL = 8;
const DIFF_CHARACTERS = 24_000;
/** Lines shown around a finding. Where the push left its file alone, any cure is in the diff. */
const MARGINS = { pushedFile: 25, otherFile: 2 };

const replySchema = z.object({
  findings: z.array(
    z.object({
      id: z.string(),
      reason: z.string(),
      status: z.enum(['resolved', 'partly-resolved', 'open']),
    }),
  ),
});
const FORMAT = strictFormat('resolution', replySchema);

/** What may have changed a finding's fate. */
interface News {
  pushed: readonly ChangedFile[];
  fromBase: readonly ChangedFile[];
}

export type Judgment = z.output<typeof replySchema>['findings'][number];

const SYSTEM = `Defects were reported on a pull request, and its code or its base may have changed since. \
Decide for each whether its failure can still happen once the pull request is merged. Code that was moved, renamed or \
reworded is not fixed, and neither is code whose comment or commit message says so. The cure may be \
in another file; read it before you rely on it. A <base> block shows changes on the base branch, which \
the merged code will have even where the files that you can read do not have them yet.

${READING_GUIDE}

- reason: the line that cures it or the case that remains, in one sentence.
- status: resolved if the failure can no longer happen, its code is gone, or the base now fails in the \
same way without this pull request. partly-resolved if some \
of its cases are cured. open otherwise, and whenever you cannot tell.`;

/** Asks what a push did to each finding. One that gets no answer is absent from the result. */
export async function judgeFindings(
  findings: readonly Carried[],
  news: News,
  judge: Reader,
): Promise<Map<string, Judgment>> {
  const sorted = findings.toSorted((first, second) => first.file.localeCompare(second.file, 'en'));
  const groups = Array.from({ length: Math.ceil(sorted.length / FINDINGS_PER_CALL) }, (_, index) =>
    sorted.slice(index * FINDINGS_PER_CALL, (index + 1) * FINDINGS_PER_CALL),
  );
  const limit = pLimit(judge.concurrency);
  const judgments = await limit.map(groups, (group) => judgeGroup(group, news, judge));
  return new Map(judgments.flat().map((judgment) => [judgment.id, judgment]));
}

async function judgeGroup(
  group: readonly Carried[],
  { pushed, fromBase }: News,
  judge: Reader,
): Promise<Judgment[]> {
  const isOwn = ({ path }: ChangedFile): number => Number(group.some(({ file }) => file === path));
  const diff = pushed.toSorted((first, second) => isOwn(second) - isOwn(first));
  const brought = unique(group.flatMap((finding) => filesAbout(finding, fromBase)));
  const cases: string[] = [];
  for (const finding of group) cases.push(await showCase(finding, pushed, judge));
  const { values } = await judge.ask({
    role: 'verify',
    persona: 'resolution',
    system: SYSTEM,
    task: [...showDiff('push', diff), ...showDiff('base', brought), ...cases].join('\n\n'),
    format: FORMAT,
  });
  const asked = (values.at(-1)?.findings ?? []).filter(({ id }) =>
    group.some((each) => each.id === id),
  );
  return Promise.all(
    asked.map(async (each) => ({
      ...each,
      reason: shorten(await judge.masker.mask(each.reason), 400),
    })),
  );
}

function showDiff(name: string, files: readonly ChangedFile[]): string[] {
  const diff = shorten(files.map(showFileDiff).join('\n\n'), DIFF_CHARACTERS);
  return diff === '' ? [] : [fence(name, diff)];
}

async function showCase(
  finding: Carried,
  pushed: readonly ChangedFile[],
  { change, hasRepository }: Reader,
): Promise<string> {
  const { id, title, why, earlierQuote, code, file, closedBecause, isInDoubt } = finding;
  const needsSearch = isInDoubt === true && hasRepository;
  const isPushed = code !== 'unchanged' || pushed.some(({ path }) => path === file);
  const margin = isPushed ? MARGINS.pushedFile : MARGINS.otherFile;
  const parts = [
    `id: ${id}\n${title}\n${why}`,
    closedBecause && `It was closed once, so see whether this still holds: ${closedBecause}`,
    earlierQuote && `Its lines before the push:\n${earlierQuote}`,
    `Now:\n${await showSurroundings(change, finding, margin)}`,
    needsSearch && (await searchClaim(finding, change)),
  ];
  return fence('finding', parts.filter(Boolean).join('\n\n'));
}
