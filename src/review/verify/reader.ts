import type { SecretMasker } from '../../code/secret-masker.js';
import type { Change } from '../../diff/change.js';
import type { Answer, ModelSession, Question } from '../../model/question.js';
import { repositoryTools } from '../context/tools.js';
import type { Gathered } from '../gather/gather.js';
import { listFiles, writeIntroduction } from '../panel/prompt.js';
import type { ReviewRequest } from '../request.js';

/** A model that is told the date, the intent and the changed paths, and can read the repository. */
export interface Reader {
  change: Change;
  masker: SecretMasker;
  hasRepository: boolean;
  concurrency: number;
  ask<Value>(
    question: Omit<Question<Value>, 'shared' | 'tools' | 'maxOutputTokens'>,
  ): Promise<Answer<Value>>;
}

export async function openReader(
  { settings, today }: ReviewRequest,
  session: ModelSession,
  { change, masker }: Gathered,
): Promise<Reader> {
  const hasRepository = (await change.headTree.paths()).length > 0;
  const introduction = writeIntroduction({
    change,
    today,
    language: settings.language,
    technology: [],
  });
  const common = {
    shared: `${introduction}\n\n${listFiles(change.files)}`,
    tools: hasRepository ? repositoryTools(change.headTree) : [],
    maxOutputTokens: settings.budget.reply_tokens,
  };
  return {
    change,
    masker,
    hasRepository,
    concurrency: settings.budget.concurrency,
    ask: (question) => session.ask({ ...question, ...common }),
  };
}
