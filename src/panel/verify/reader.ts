import type { SecretMasker } from '../../code/secret-masker.js';
import type { Settings } from '../../config/settings.js';
import type { Change } from '../../diff/change.js';
import { repositoryTools } from '../../lookup/tools.js';
import type { Answer, ModelSession, Question } from '../../model/question.js';
import type { Subject } from '../subject.js';
import { listFiles, writeIntroduction } from '../subjects/code-prompt.js';

const BRIEF_INTENT = 600;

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
): Promise<Reader> {
  const hasRepository = (await change.headTree.paths()).length > 0;
  const background = { change, today, language: settings.language, technology: [] };
  const common = {
    shared: `${writeIntroduction(background)}\n\n${listFiles(change.files)}`,
    tools: hasRepository ? repositoryTools(change.headTree) : [],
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
