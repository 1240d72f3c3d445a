import type { Change } from '../../diff/change.js';
import { SEVERITIES } from '../../findings/severity.js';
import type { Conversation, PullRequest } from '../../github/pull-request.js';
import { lessonOf, showChanges, type Lesson } from '../../knowledge/lesson.js';
import { readDecisions } from './decisions.js';
import { findingThreads, findSummary, type FindingThread } from './own-comments.js';

const NOT_RECORDED = { source: 'panel', why: '', quote: '', suggestion: '', diff: '' } as const;

/** Every finding of a pull request with its fate. A later source overrules an earlier one. */
export function readLessons(conversation: Conversation, pull: PullRequest): Lesson[] {
  const state = findSummary(conversation)?.state;
  const lessons = new Map(
    findingThreads(conversation)
      .filter(({ comment }) => !comment.isEditedByOther)
      .map((own) => [own.state.id, lessonOfThread(own, state?.unmarked ?? [])]),
  );
  for (const fixed of state?.sinceLast?.fixed ?? []) {
    lessons.set(fixed.id, { ...NOT_RECORDED, ...lessons.get(fixed.id), ...fixed, fate: 'fixed' });
  }
  for (const finding of state?.findings ?? []) lessons.set(finding.id, lessonOf(finding, 'open'));
  const { dismissals } = readDecisions(conversation, pull.head.sha, pull.base.ref);
  return Array.from(lessons.values(), (lesson) => {
    const dismissal = dismissals.get(lesson.id);
    return dismissal ? { ...lesson, fate: 'dismissed', reason: dismissal.reason } : lesson;
  });
}

/** The commit in which a defect was found is not on record, so the whole change stands in. */
export function withChanges(lessons: readonly Lesson[], { files }: Change): Promise<Lesson[]> {
  return Promise.all(
    lessons.map(async (lesson) => ({ ...lesson, diff: await showChanges(files, lesson.file) })),
  );
}

/** A fixed finding leaves the summary's marker, and then only its thread tells of it. */
function lessonOfThread({ thread, comment, state }: FindingThread, unmarked: string[]): Lesson {
  const { id, title, why, shown } = state;
  const label = /^\*\*(P\d): /m.exec(comment.body)?.[1];
  return {
    ...NOT_RECORDED,
    ...{ id, title, why, file: thread.path },
    severity: SEVERITIES.find((severity) => severity === label) ?? 'P0',
    source: / · rule: .*<\/sub>\s*$/.test(comment.body) ? 'rule' : 'panel',
    fate: shown === 'fixed' || unmarked.includes(id) ? 'fixed' : 'open',
    reason: /^> \*\*Fixed\*\* as of `\w+`\. (.*)/m.exec(comment.body)?.[1] ?? '',
  };
}
