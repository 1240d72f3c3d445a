import { z } from 'zod';
import type { ChangedFile } from '../../diff/change.js';
import { showFileDiff } from '../../diff/show-diff.js';
import { fence } from '../../model/fence.js';
import { strictFormat, type ModelSession } from '../../model/question.js';
import { listFiles, READING_GUIDE } from '../../panel/subjects/code-prompt.js';
import type { FileRemark } from '../../report/overview.js';
import { uniqueBy } from '../../support/collections.js';
import { shorten, shortLine } from '../../support/words.js';
import type { Reads } from '../material.js';
import { MOST_RISKS, MOST_STEPS, type Account } from './from-code.js';

const LENGTHS = { description: 4000, purpose: 600, remark: 240 };
/** Less of a file's diff than this tells nothing, so the file is only named. */
const LEAST_SHOWN = 1000;
const CUT = '\n(the rest of this file is not shown)';

const remarks = z.array(z.object({ file: z.string(), why: z.string() }));
const FORMAT = strictFormat(
  'overview',
  z.object({ purpose: z.string(), risks: remarks, reading_order: remarks }),
  z.object({
    purpose: z.string().trim().min(1),
    risks: remarks.catch([]),
    reading_order: remarks.catch([]),
  }),
);

const SYSTEM = `You brief a person who is about to review a pull request and has half a minute for \
you. Go by the diff: the title and the description are the author's claim. Be plain and specific. Do \
not praise, approve or list defects.

${READING_GUIDE}

purpose: at most two sentences on what behaves differently afterwards, and for whom. Do not go through \
the files. If the diff does something that its title and description give no hint of, say that.
risks: at most ${MOST_RISKS} files where a mistake would cost most, worst first, each with one sentence \
on what to check there, naming the function. None for a harmless change.
reading_order: at most ${MOST_STEPS} files, in the order that makes the change easiest to follow: the \
central idea, then what uses it, then tests. For each, its part in under ten words. Leave out \
mechanical edits.
Write each file as its whole path, as in the diff's headings, and names from the code in backticks.`;

type Inputs = Reads<'change' | 'masker' | 'settings'>;

/** `ranked` has the most important file first. A path that the change does not touch is dropped. */
export async function accountFromModel(
  ranked: readonly ChangedFile[],
  session: ModelSession,
  review: Inputs,
): Promise<{ account: Account; isCut: boolean } | { problem: string }> {
  const { change, masker, settings } = review;
  const shown = showWithin(ranked, settings.budget.batch_tokens * 4);
  const intent = `${change.title}\n\n${shorten(change.description, LENGTHS.description)}`.trim();
  const { values, failure } = await session.ask({
    role: 'review',
    persona: 'overview',
    system: SYSTEM,
    shared: [
      fence('intent', intent),
      listFiles(change.files.filter(({ path }) => !shown.has(path))),
      fence('diff', [...shown.values()].join('\n\n')),
    ]
      .filter(Boolean)
      .join('\n\n'),
    task: `Write the briefing, in this language: ${settings.language}.`,
    format: FORMAT,
  });
  const reply = values.at(-1);
  if (reply === undefined) return { problem: await masker.mask(failure?.message ?? '') };
  const account = {
    purpose: shortLine(await masker.mask(reply.purpose), LENGTHS.purpose),
    risks: await checkRemarks(reply.risks, MOST_RISKS, review),
    readingOrder: await checkRemarks(reply.reading_order, MOST_STEPS, review),
  };
  return { account, isCut: ranked.some(({ path }) => shown.get(path)?.endsWith(CUT) ?? true) };
}

/** Each file's diff, by path. Short ones are whole, and long ones share what room is left. */
function showWithin(ranked: readonly ChangedFile[], characters: number): Map<string, string> {
  const whole = ranked.map((file) => [file.path, showFileDiff(file)] as const);
  let spare = characters;
  const shown = new Map(
    whole.filter(([, text]) => (spare -= Math.min(text.length, LEAST_SHOWN)) >= 0),
  );
  const shortestFirst = [...shown].sort(([, one], [, other]) => one.length - other.length);
  let room = characters;
  for (const [index, [path, text]] of shortestFirst.entries()) {
    const share = Math.floor(room / (shortestFirst.length - index));
    if (text.length > share) shown.set(path, shorten(text, share) + CUT);
    room -= Math.min(text.length, share);
  }
  return shown;
}

function checkRemarks(
  said: readonly FileRemark[],
  most: number,
  { change, masker }: Inputs,
): Promise<FileRemark[]> {
  const paths = new Set(change.files.map(({ path }) => path));
  const known = said.flatMap(({ file, why }) => {
    const bare = file.replace(/^[\s`]*(?:\.?\/)?|(?::[\d-]+)?[\s`]*$/g, '');
    const path = [file, bare].find((each) => paths.has(each));
    return path === undefined ? [] : { file: path, why };
  });
  return Promise.all(
    uniqueBy(known, ({ file }) => file)
      .slice(0, most)
      .map(async ({ file, why }) => ({
        file,
        why: shortLine(await masker.mask(why), LENGTHS.remark),
      })),
  );
}
