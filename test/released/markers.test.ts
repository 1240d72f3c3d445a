// State that no behaviour shows in full, so these tests call its readers.
import { inflateRawSync } from 'node:zlib';
import { expect, it } from '@jest/globals';
import { readReadings } from '../../src/tasks/plans/dashboard-state.js';
import { readReplies } from '../../src/tasks/state/decisions.js';
import { findingThreads, findSummary } from '../../src/tasks/state/own-comments.js';
import { stored, storedText } from './fixtures.js';

const { comments, reviews } = stored('pull-request');
const BODIES: string[] = [
  ...storedText('markers.txt').trim().split('\n'),
  ...[
    comments,
    Object.values(stored('comments')),
    reviews.map(({ threads }: any) => threads.map((thread: any) => thread.comments)),
    stored('dashboard'),
  ]
    .flat(3)
    .map(({ body }) => body),
];

function conversationOf(body: string): any {
  const comment = { id: 1, body, isOwn: true, isEditedByOther: false, createdAt: '' };
  return { comments: [comment], threads: [{ comments: [comment] }] };
}

const READERS: Record<string, (body: string) => unknown> = {
  summary: (body) => findSummary(conversationOf(body))?.state,
  finding: (body) => findingThreads(conversationOf(body))[0]?.state,
  reply: (body) => readReplies(conversationOf(body))[0],
  dashboard: (body) => ({
    readings: Array.from(readReadings(body), ([digest, notes]) => ({ digest, notes })),
  }),
};

it.each(Object.keys(READERS))('every field of a %s marker is read', (kind) => {
  const bodies = BODIES.filter((body) => body.startsWith(`<!-- conclave:${kind}:1 `));
  expect(bodies).not.toEqual([]);
  for (const body of bodies) {
    const written = inflateRawSync(Buffer.from(body.split(' ')[2]!, 'base64')).toString();
    expect(READERS[kind]!(body)).toMatchObject(JSON.parse(written));
  }
});
