import { z } from 'zod';
import { packBatches, sizeOfFile, type Batch } from '../../src/diff/batches.js';
import { SEVERITIES } from '../../src/findings/severity.js';
import { strictFormat, type Answer } from '../../src/model/question.js';
import { READING_GUIDE, SEVERITY_GUIDE } from '../../src/panel/subjects/code-prompt.js';
import { gather } from '../../src/review/gather.js';
import type { Material } from '../../src/review/material.js';
import type { ReviewRequest } from '../../src/review/request.js';
import { sumOf, unique } from '../../src/support/collections.js';
import type { Review } from './evaluate-case.js';
import { DIFF_TOKENS, generousLookUps, showPullRequest } from './trial.js';

const SMALLEST_PART_TOKENS = 1000;

const replySchema = z.object({
  findings: z.array(
    z.object({
      file: z.string(),
      line: z.number(),
      title: z.string(),
      why: z.string(),
      severity: z.enum(SEVERITIES),
      fix: z.string().nullable(),
    }),
  ),
});
const FORMAT = strictFormat('review', replySchema);

const SYSTEM = `You are an experienced engineer who reviews a pull request. Find the defects that it \
causes or exposes and that its author would want to fix before merging. Read the whole diff, and use \
the tools as much as you need to check callers, definitions and tests in the repository. Report every \
real defect, each once, and nothing that you do not believe.

${READING_GUIDE}

For each finding:
- file, line: where it is, as numbered after the change.
- title: the defect in one line.
- why: what goes wrong, and when.
- severity: ${SEVERITY_GUIDE}
- fix: the corrected code where you have it, or null.`;

/** The baseline: the same model and tools, one plain request, and its findings taken as they come. */
export async function reviewAlone(request: ReviewRequest): Promise<Review> {
  const material = await gather(request);
  const answers = await askInParts(material, material.scope.readable, DIFF_TOKENS);
  const failures = answers.flatMap(({ failure }) => failure ?? []);
  const unfinished = failures.length < answers.length ? 'partial' : 'failed';
  return {
    status: failures.length === 0 ? 'complete' : unfinished,
    problems: unique(failures.map(({ message }) => message)),
    findings: answers
      .flatMap(({ values }) => values.at(-1)?.findings ?? [])
      .map((finding) => ({ ...finding, endLine: finding.line, side: 'new', quote: '' })),
    usage: request.session!.usage(),
  };
}

async function askInParts(
  material: Material,
  files: Batch,
  mostTokens: number,
): Promise<Answer<z.output<typeof replySchema>>[]> {
  const answers = packBatches(files, mostTokens).map(async (part) => {
    const answer = await material.session!.ask({
      role: 'review',
      persona: 'alone',
      system: SYSTEM,
      shared: showPullRequest(material, part),
      task: 'Review this pull request.',
      format: FORMAT,
      ...generousLookUps(material),
    });
    const half = Math.floor(Math.min(mostTokens, sumOf(part, sizeOfFile) / 4) / 2);
    const shouldSplit = answer.failure?.kind === 'too-large' && half >= SMALLEST_PART_TOKENS;
    return shouldSplit ? askInParts(material, part, half) : [answer];
  });
  return (await Promise.all(answers)).flat();
}
