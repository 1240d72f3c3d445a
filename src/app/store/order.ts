import { z } from 'zod';
import { ConclaveError } from '../../support/errors.js';
import { announcementSchema } from '../../tasks/announcement.js';

const VERSION = 1;

const work = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('pull-request'),
    number: z.int(),
    announced: announcementSchema.optional(),
  }),
  z.object({ kind: z.literal('label'), number: z.int(), announced: announcementSchema.optional() }),
  z.object({
    kind: z.literal('merge-group'),
    number: z.int().nullable(),
    headSha: z.string(),
    baseSha: z.string(),
    cloneUrl: z.string(),
  }),
  z.object({
    kind: z.literal('command'),
    number: z.int(),
    headSha: z.string().nullable(),
    comment: z.object({
      id: z.int(),
      author: z.string(),
      body: z.string(),
      createdAt: z.string(),
      threadStart: z.int().nullable(),
    }),
  }),
  z.object({
    kind: z.literal('suite'),
    headSha: z.string(),
    appId: z.int(),
    cloneUrl: z.string(),
    numbers: z.array(z.int()),
  }),
  z.object({ kind: z.literal('schedule'), isDue: z.boolean() }),
  z.object({ kind: z.literal('plans') }),
]);

const order = z.object({
  /** The webhook that asked for it. */
  delivery: z.string(),
  installation: z.int(),
  repository: z.object({ id: z.int(), owner: z.string(), repo: z.string() }),
  work,
  /** It only brings news of a head, so it asks for nothing once that head has its result. */
  isNews: z.boolean().optional(),
});

const stored = z.object({ version: z.literal(VERSION), order: z.string() });

/** A job, and where it is to be done. */
export type Order = z.infer<typeof order>;
export type Work = Order['work'];

/** Orders of one lane run one at a time, oldest first. An id outlasts a repository's renaming. */
export function laneOf({ repository, work }: Order): string {
  switch (work.kind) {
    case 'pull-request':
    case 'command':
      return `${repository.id}#${work.number}`;
    // Most labels mean nothing to a review, so they must not delay, wake or absorb one.
    case 'label':
      return `${repository.id}#${work.number}/labels`;
    case 'merge-group':
    case 'suite':
      return `${repository.id}@${work.headSha}`;
    case 'schedule':
    case 'plans':
      return `${repository.id}/plans`;
  }
}

/** The order is kept as text, because `jsonb` refuses some characters that a comment may hold. */
export function storeOrder(value: Order): object {
  const { delivery, work, isNews = false } = value;
  return { version: VERSION, kind: work.kind, delivery, isNews, order: JSON.stringify(value) };
}

export function readOrder(data: unknown): Order {
  try {
    return order.parse(JSON.parse(stored.parse(data).order));
  } catch {
    throw new ConclaveError(
      'A stored job cannot be read by this version of Conclave.',
      'Upgrade the workers before the receivers.',
    );
  }
}
