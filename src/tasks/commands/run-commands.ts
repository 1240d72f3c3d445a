import { SecretMasker } from '../../code/secret-masker.js';
import type { PullRequestClient } from '../../github/pull-request.js';
import { safeMarkdown } from '../../report/markdown/safe-text.js';
import { ConclaveError, messageOf, UsageError } from '../../support/errors.js';
import type { Host } from '../host.js';
import type { CommandJob } from '../jobs.js';
import { checkOpenOrMerged } from '../merged-pull-request.js';
import { NOTHING_TO_DO, type Outcome } from '../outcome.js';
import { decisionsOfKind } from '../state/decisions.js';
import { acknowledge } from './acknowledge.js';
import { runAfterMerge } from './after-merge.js';
import { answererFor } from './answerer.js';
import type { Answerer, Invocation } from './command.js';
import { findCommands, type CommandLine } from './find-commands.js';
import { isAboutAnotherJob } from './known-findings.js';
import { parseCommand } from './parse-command.js';

/** Carries out the commands of one comment, in order. The first mistake is answered and ends it. */
export async function runCommands(job: CommandJob, host: Host): Promise<Outcome> {
  const client = host.pullRequest(job.number);
  if (!(await acknowledge(job, host))) return refuse(job, client);
  const masker = new SecretMasker(host.options.access.secretValues);
  let outcome = NOTHING_TO_DO;
  for (const [index, line] of findCommands(await masker.mask(job.comment.body)).entries()) {
    const conversation = await client.readConversation();
    const answerer = answererFor(job, String(index), client, conversation);
    try {
      outcome = (await run(line, String(index), { job, host, client, conversation })) ?? outcome;
    } catch (error) {
      if (!(error instanceof ConclaveError) || host.options.signal?.aborted) throw error;
      // A reply of its own, so that it can follow one that records a decision.
      const isShared = error instanceof UsageError;
      const complainer = answererFor(job, `${index}/error`, client, conversation, { isShared });
      if (!answerer.isAnswered) await explain(error, complainer, host);
      if (error instanceof UsageError) return outcome;
      throw error;
    }
  }
  return outcome;
}

async function run(
  { words, below }: CommandLine,
  part: string,
  setting: Pick<Invocation, 'job' | 'host' | 'client' | 'conversation'>,
): Promise<Outcome | undefined> {
  const { job, client, conversation } = setting;
  const { command, argument } = parseCommand(words);
  const pull = await client.get();
  checkOpenOrMerged(pull);
  const answerer = answererFor(job, part, client, conversation, command);
  const invocation = { ...setting, ...answerer, pull, argument, below };
  if (command.namesFindings && isAboutAnotherJob(invocation)) return undefined;
  return pull.isOpen ? command.run(invocation) : runAfterMerge(command, invocation);
}

/** If the explanation cannot be posted either, the first error is still the one to report. */
async function explain(error: Error, { reply }: Answerer, { warn }: Host): Promise<void> {
  await reply(safeMarkdown(error.message)).catch((failure: unknown) => {
    warn(`${error.message} ${messageOf(failure)}`);
  });
}

/** Once for each person, or a stranger could make Conclave fill the page. */
async function refuse(job: CommandJob, client: PullRequestClient): Promise<Outcome> {
  const conversation = await client.readConversation();
  const { author: login } = job.comment;
  if (!decisionsOfKind(conversation, 'refusal').some((refusal) => refusal.login === login)) {
    const { reply } = answererFor(job, 'refusal', client, conversation, { isShared: true });
    await reply('Commands need write access to this repository.', { kind: 'refusal', login });
  }
  return NOTHING_TO_DO;
}
