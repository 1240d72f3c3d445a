import type { SecretMasker } from '../../code/secret-masker.js';
import type { Settings } from '../../config/settings.js';
import { sizeOfFile } from '../../diff/batches.js';
import type { Change, ChangedFile } from '../../diff/change.js';
import { showFileDiff } from '../../diff/show-diff.js';
import { repositoryTools } from '../../lookup/tools.js';
import { fence } from '../../model/fence.js';
import type { Answer, ModelSession, Question } from '../../model/question.js';
import { sumOf } from '../../support/collections.js';
import type { Subject } from '../subject.js';
import { listFiles, writeIntroduction } from '../subjects/code-prompt.js';

const BRIEF_INTENT = 600;
/** In characters. A longer diff is cheaper to look into than to send. */
const SHORT_DIFF = 12_000;

/** A model that is told the date, the intent and the changed paths, and can read the repository. */
export interface Reader {
  change: Change;
  masker: SecretMasker;
  hasRepository: boolean;
  concurrency: number;
  ask<Value>(question: Omit<Question<Value>, 'shared' | 'tools'>): Promise<Answer<Value>>;
}

export interface ReaderInputs extends Pick<Subject, 'change' | 'masker'> {
  settings: Settings;
  today: string;
}

export async function openReader(
  session: ModelSession,
  { change, masker, settings, today }: ReaderInputs,
  diff: readonly ChangedFile[] = [],
): Promise<Reader> {
  const hasRepository = (await change.headTree.paths()).length > 0;
  const background = { change, today, language: settings.language, technology: [] };
  const common = {
    shared: [writeIntroduction(background), ...showChange(change, diff)].join('\n\n'),
    tools: hasRepository ? repositoryTools(change.headTree, { change, masker }) : [],
  };
  return {
    change,
    masker,
    hasRepository,
    concurrency: settings.budget.concurrency,
    async ask(question) {
      const answer = await session.ask({ ...question, ...common });
      if (answer.failure?.kind !== 'too-large') return answer;
      // The question cannot be parted, but it can do without what stands around it.
      const shared = writeIntroduction({ ...background, asideCharacters: BRIEF_INTENT });
      return session.ask({ ...question, shared });
    },
  };
}

function showChange({ files }: Change, diff: readonly ChangedFile[]): string[] {
  if (diff.length === 0 || sumOf(diff, sizeOfFile) > SHORT_DIFF) return [listFiles(files)];
  const others = files.filter(({ path }) => !diff.some((file) => file.path === path));
  return [listFiles(others), fence('diff', diff.map(showFileDiff).join('\n\n'))].filter(Boolean);
}
