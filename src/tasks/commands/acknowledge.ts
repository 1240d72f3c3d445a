import { orWarn } from '../../github/errors.js';
import type { ReadingHost } from '../host.js';
import type { CommandJob } from '../jobs.js';

/** Tells whether the commenter has write access, and shows by a reaction that the command was seen. */
export async function acknowledge(
  { number, comment }: CommandJob,
  host: ReadingHost,
): Promise<boolean> {
  const client = host.pullRequest(number);
  const isAllowed = await client.canWrite(comment.author);
  const target = { id: comment.id, isInThread: comment.threadStart !== null };
  await client.react(target, isAllowed ? 'eyes' : '-1').catch(orWarn(host.warn));
  return isAllowed;
}
