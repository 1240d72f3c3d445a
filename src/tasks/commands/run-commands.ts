import { SecretMasker } from '../../code/secret-masker.js';
import { GitHubError } from '../../github/errors.js';
import type { Conversation, PullRequestClient } from '../../github/pull-request.js';
import { safeMarkdown } from '../../report/markdown/safe-text.js';
import { ConclaveError, UsageError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { shorten } from '../../support/words.js';
import type { Host, ReadingHost } from '../host.js';
import type { CommandJob } from '../jobs.js';
import { NOTHING_TO_DO, type Outcome } from '../outcome.js';
import { writeComment } from '../publish/write-comment.js';
import {
  decisionsOfKind,
  readReplies,
  type Decision,
  type ReplyState,
} from '../state/decisions.js';
import { withMarker } from '../state/markers.js';
import type { Command, Invocation } from './command.js';
import { findCommands, type CommandLine } from './find-commands.js';
import { COMMANDS, usageOf } from './table.js';

/** For a command that must wait its turn: acknowledges it now, and notes the head that it meant. */
export async function greet(job: CommandJob, host: ReadingHost): Promise<CommandJob> {
  try {
    if (!(await acknowledge(job, host))) return job;
    return { ...job, headSha: job.headSha ?? (await host.pullRequest(job.number).get()).head.sha };
  } catch (error) {
    // The job itself acknowledges again, so nothing is lost but time.
    if (!(error instanceof GitHubError)) throw error;
    return job;
  }
}

/** Checks that the commenter has write access, and shows by a reaction that the command was seen. */
async function acknowledge({ number, comment }: CommandJob, host: ReadingHost): Promise<boolean> {
  const client = host.pullRequest(number);
  const isAllowed = await client.canWrite(comment.author);
  const target = { id: comment.id, isInThread: comment.threadStart !== null };
  await client.react(target, isAllowed ? 'eyes' : '-1').catch((error: unknown) => {
    if (!(error instanceof GitHubError)) throw error;
    host.warn(error.message);
  });
  return isAllowed;
}

/** Carries out the commands of one comment, in order. The first mistake is answered and ends it. */
export async function runCommands(job: CommandJob, host: Host): Promise<Outcome> {
  const client = host.pullRequest(job.number);
  if (!(await acknowledge(job, host))) return refuse(job, client);
  const masker = new SecretMasker(host.options.access.secretValues);
  let outcome = NOTHING_TO_DO;
  for (const [index, line] of findCommands(await masker.mask(job.comment.body)).entries()) {
    const conversation = await client.readConversation();
    const answer = answererFor(job, String(index), client, conversation);
    try {
      const { command, argument } = lookUp(line);
      const pull = await client.get();
      if (!pull.isOpen) throw new UsageError('This pull request is closed.', 'Reopen it first.');
      const invocation = {
        job,
        host,
        client,
        pull,
        conversation,
        argument,
        below: line.below,
        ...answer,
      };
      outcome = (await command.run(invocation)) ?? outcome;
    } catch (error) {
      if (!(error instanceof ConclaveError) || host.options.signal?.aborted) throw error;
      // A reply of its own, so that it never replaces one that records a decision.
      await answererFor(job, `${index}/error`, client, conversation).reply(
        safeMarkdown(error.message),
      );
      if (error instanceof UsageError) return outcome;
      throw error;
    }
  }
  return outcome;
}

function lookUp({ words }: CommandLine): { command: Command; argument: string } {
  const [, word = '', argument = ''] = /^(\S*)\s*(.*)$/.exec(words) ?? [];
  const name = word.toLowerCase().replace(/[:.]$/, '');
  const command = COMMANDS.find((each) => each.name === name);
  if (command === undefined) {
    const match = nearest(name, COMMANDS.map((each) => each.name).filter(Boolean));
    throw new UsageError(
      `There is no command "${shorten(word, 40)}".`,
      match === null
        ? 'Comment `/review help` for the list.'
        : `Did you mean \`/review ${match}\`?`,
    );
  }
  if (command.argument === undefined && argument !== '') {
    throw new UsageError(
      `The command \`${usageOf(command)}\` takes nothing after it.`,
      'Write it alone on its line.',
    );
  }
  return { command, argument };
}

function answererFor(
  { comment }: CommandJob,
  part: string,
  client: PullRequestClient,
  conversation: Conversation,
): Pick<Invocation, 'isAnswered' | 'reply'> {
  const { id, threadStart } = comment;
  const to = `${threadStart === null ? 'comment' : 'thread'}/${id}/${part}`;
  const find = (now: Conversation): ReturnType<typeof readReplies>[number]['comment'] | undefined =>
    readReplies(now).find((reply) => reply.to === to)?.comment;
  const isAnswered = find(conversation) !== undefined;
  return {
    isAnswered,
    async reply(markdown: string, decision?: Decision): Promise<void> {
      if (isAnswered) return;
      const state: ReplyState = { to, decision: decision ?? null };
      await writeComment(
        client,
        { body: withMarker('reply', state, markdown), find, threadStart },
        conversation,
      );
    },
  };
}

/** Once for each person, or a stranger could make Conclave fill the page. */
async function refuse(job: CommandJob, client: PullRequestClient): Promise<Outcome> {
  const conversation = await client.readConversation();
  const { author: login } = job.comment;
  if (!decisionsOfKind(conversation, 'refusal').some((refusal) => refusal.login === login)) {
    const { reply } = answererFor(job, 'refusal', client, conversation);
    await reply('Commands need write access to this repository.', { kind: 'refusal', login });
  }
  return NOTHING_TO_DO;
}
