import { z } from 'zod';
import { showFileDiff } from '../diff/show-diff.js';
import type { Location } from '../findings/finding.js';
import { showSurroundings } from '../lookup/surroundings.js';
import { fence } from '../model/fence.js';
import { strictFormat } from '../model/question.js';
import { locateCitation } from '../panel/ground/ground-findings.js';
import { READING_GUIDE } from '../panel/subjects/code-prompt.js';
import { openReader } from '../panel/verify/reader.js';
import type { Explanation } from '../report/markdown/answer.js';
import { ConclaveError, UsageError } from '../support/errors.js';
import { shorten } from '../support/words.js';
import { gather } from './gather.js';
import type { Reads } from './material.js';
import type { ReviewRequest } from './request.js';

const MOST_CITATIONS = 8;
const COMMENTS_SHOWN = 12;

export interface Inquiry {
  question: string;
  /** The thread that it was asked in. */
  thread: { location: Location; comments: { author: string; body: string }[] } | null;
}

const citation = z.object({ file: z.string(), line: z.number(), quote: z.string() });
const wireSchema = z.object({ answer: z.string(), citations: z.array(citation) });
const FORMAT = strictFormat(
  'answer',
  wireSchema,
  z.object({ answer: z.string().trim().min(1), citations: z.array(citation).catch([]) }),
);

const SYSTEM = `A maintainer asks a question about a pull request. Answer it from the code, which you \
can read with the tools. Lead with the answer and keep it under 200 words. Say so when the code does \
not settle it, or when an earlier finding turns out to be wrong. You cannot change code, findings or \
the gate.

${READING_GUIDE}

citations: the few places that your answer rests on, each with its lines quoted verbatim.`;

/** Answers from the code. A citation whose quote is not in the file is left out. */
export async function answerQuestion(
  inquiry: Inquiry,
  request: ReviewRequest,
): Promise<Explanation> {
  const { session, settings } = request;
  if (session === null) {
    throw new UsageError(
      'A question needs a model.',
      request.missingModel ?? 'This repository is reviewed by rules only.',
    );
  }
  const review = await gather(request);
  const { change, masker, scope } = review;
  const diff = shorten(
    scope.readable.map(showFileDiff).join('\n\n'),
    settings.budget.batch_tokens * 4,
  );
  const reader = await openReader(session, review);
  const { values, failure } = await reader.ask({
    role: 'review',
    persona: 'ask',
    system: SYSTEM,
    task: `${fence('diff', diff)}\n\n${await writeTask(inquiry, review)}`,
    format: FORMAT,
  });
  const reply = values.at(-1);
  if (reply === undefined) {
    throw new ConclaveError(
      'The question got no answer.',
      await masker.mask(failure?.message ?? ''),
    );
  }
  const places = reply.citations
    .slice(0, MOST_CITATIONS)
    .map((cited) => locateCitation(cited, change));
  const citations = (await Promise.all(places)).filter((place) => place !== null);
  return { text: await masker.mask(reply.answer), citations };
}

async function writeTask(
  { question, thread }: Inquiry,
  { change, masker }: Reads<'change' | 'masker'>,
): Promise<string> {
  const asked = `The question:\n${await masker.mask(question)}`;
  if (thread === null) return asked;
  const [first, ...replies] = thread.comments;
  const comments = [...(first ? [first] : []), ...replies.slice(-COMMENTS_SHOWN)];
  const said = await masker.mask(
    comments.map(({ author, body }) => `${author}: ${body}`).join('\n\n'),
  );
  const visible = shorten(said.replace(/<!--.*?-->/gs, ''), 16_000);
  return [
    fence('code', await showSurroundings(change, thread.location)),
    fence('thread', visible),
    asked,
  ].join('\n\n');
}
