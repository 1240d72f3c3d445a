import { z } from 'zod';
import type { SecretMasker } from '../../code/secret-masker.js';
import { showFileDiff } from '../../diff/show-diff.js';
import { fence } from '../../model/fence.js';
import { strictFormat } from '../../model/question.js';
import { locateCitation } from '../../panel/ground/ground-findings.js';
import { READING_GUIDE } from '../../panel/subjects/code-prompt.js';
import type { Reader } from '../../panel/verify/reader.js';
import type { Persona } from '../../personas/persona.js';
import { MARKS, type Completion, type Criterion } from '../../report/completion.js';
import { estimateTokens, shorten } from '../../support/words.js';
import type { Reads } from '../material.js';

const MOST_OUT_OF_SCOPE = 5;
const QUOTE_CHARACTERS = 300;
const LINE_CHARACTERS = 300;

const judgment = z.object({
  number: z.number(),
  reason: z.string(),
  mark: z.enum(MARKS),
  evidence: z.object({ file: z.string(), line: z.number(), quote: z.string() }).nullable(),
});
const replySchema = z.object({
  criteria: z.array(judgment),
  out_of_scope: z.array(z.object({ file: z.string(), work: z.string() })),
});
const FORMAT = strictFormat('completion', replySchema);

const SYSTEM = `You judge whether a pull request delivers what was asked. The rubric was written \
without sight of the change: do not reword, add to or excuse it. Your brief comes last.

${READING_GUIDE}

criteria: one entry for each number of the rubric.
- reason: one sentence on what delivers it, what is missing, or how a person can check it.
- mark: met, not-met, left-for-later or check-by-hand.
- evidence: for met, the few consecutive lines that deliver it, verbatim, without numbers or signs. \
They are checked against the file. Otherwise null.
out_of_scope: at most ${MOST_OUT_OF_SCOPE} changed files, each with the unasked work in one sentence. \
Usually none.`;

export interface Judge {
  persona: Persona;
  reader: Reader;
  diffCharacters: number;
}

export function unjudged(text: string, reason: string): Criterion {
  return { text, mark: 'check-by-hand', reason, evidence: null };
}

/** Marks every criterion of a rubric against the whole change, not only the last push. */
export async function judgeCriteria(
  rubric: Completion,
  { persona, reader, diffCharacters }: Judge,
  review: Reads<'change' | 'masker' | 'scope'>,
): Promise<Completion> {
  const diff = showWholeChange(review);
  const cut = diff.length > diffCharacters ? ['The diff was too long to be shown in full.'] : [];
  const { values, failure } = await reader.ask({
    role: 'review',
    persona: persona.name,
    system: SYSTEM,
    task: [fence('diff', shorten(diff, diffCharacters)), ...cut, writeTask(rubric, persona)].join(
      '\n\n',
    ),
    format: FORMAT,
  });
  const reply = values.at(-1);
  const criteria = rubric.criteria.map(({ text }, index) => {
    const said = reply?.criteria.find(({ number }) => number === index + 1);
    return checkJudgment(text, said, rubric.sources, review);
  });
  return {
    ...rubric,
    criteria: await Promise.all(criteria),
    outOfScope: await checkOutOfScope(reply?.out_of_scope ?? [], review),
    isJudged: failure === null,
    notes: [...rubric.notes, ...cut],
    problem: failure && (await review.masker.mask(failure.message)),
  };
}

/** Without the rubric, which is not written yet and is small beside the diff. */
export function estimateJudging(
  persona: Persona,
  diffTokens: number,
  review: Reads<'change' | 'scope'>,
): number {
  const diff = Math.min(estimateTokens(showWholeChange(review)), diffTokens);
  return diff + estimateTokens(SYSTEM + persona.brief);
}

function showWholeChange({ change, scope }: Reads<'change' | 'scope'>): string {
  return change.files
    .filter(({ path }) => (scope.setAside.get(path)?.coverage ?? 'reviewed') === 'reviewed')
    .map(showFileDiff)
    .join('\n\n');
}

function writeTask({ criteria, scopeLimits }: Completion, { name, brief }: Persona): string {
  const rows = [
    ...criteria.map(({ text }, index) => `${index + 1}. ${text}`),
    ...scopeLimits.map((limit) => `Out of scope: ${limit}`),
  ];
  return `${fence('rubric', rows.join('\n'))}\n\nYour brief: ${name}\n\n${brief}`;
}

async function checkJudgment(
  text: string,
  said: z.output<typeof judgment> | undefined,
  sources: readonly string[],
  { change, masker }: Reads<'change' | 'masker'>,
): Promise<Criterion> {
  if (said === undefined) return unjudged(text, 'The model gave no judgment.');
  const { mark, evidence } = said;
  const reason = await tidy(said.reason, masker);
  if (mark !== 'met') return { text, mark, reason, evidence: null };
  const place = evidence?.quote.trim() ? await locateCitation(evidence, change) : null;
  // A plan cannot vouch for itself, whatever boxes the change ticks in it.
  if (evidence === null || place === null || sources.includes(place.file)) {
    return unjudged(text, 'The model called it met, but its quote is not in the code.');
  }
  const quote = shorten(await masker.mask(evidence.quote), QUOTE_CHARACTERS);
  return { text, mark, reason, evidence: { ...place, quote } };
}

function checkOutOfScope(
  said: Completion['outOfScope'],
  { change, masker }: Reads<'change' | 'masker'>,
): Promise<Completion['outOfScope']> {
  return Promise.all(
    said
      .filter(({ file }) => change.files.some(({ path }) => path === file))
      .slice(0, MOST_OUT_OF_SCOPE)
      .map(async ({ file, work }) => ({ file, work: await tidy(work, masker) })),
  );
}

/** A model's words as one short line. Masking comes first: half a secret is not recognised. */
export async function tidy(text: string, masker: SecretMasker): Promise<string> {
  return shorten((await masker.mask(text)).replace(/\s+/g, ' ').trim(), LINE_CHARACTERS);
}
