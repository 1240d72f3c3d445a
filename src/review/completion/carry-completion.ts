import { mapLine } from '../../diff/map-line.js';
import type { Completion, Criterion } from '../../report/completion.js';
import type { LastReview } from '../history/history.js';
import { unjudged } from './judge-criteria.js';

/** The last result as it holds for this head. Once the author changes code, only its rubric does. */
export function carryCompletion(last: LastReview | null): Completion | undefined {
  if (last?.completion === undefined || last.isInvalidated) return undefined;
  const { completion, changes } = last;
  if (changes?.authored.length === 0) {
    const criteria = completion.criteria.map((criterion) => follow(criterion, changes));
    return { ...completion, criteria };
  }
  const criteria = completion.criteria.map(({ text }) =>
    unjudged(text, 'Not checked since the last push.'),
  );
  return { ...completion, criteria, outOfScope: [], isJudged: false };
}

function follow(criterion: Criterion, { all }: NonNullable<LastReview['changes']>): Criterion {
  const { evidence } = criterion;
  const delta = all.find(({ oldPath }) => oldPath === evidence?.file);
  if (delta === undefined || evidence?.side !== 'new') return criterion;
  const [line, endLine] = [mapLine(delta, evidence.line), mapLine(delta, evidence.endLine)];
  return { ...criterion, evidence: { ...evidence, file: delta.path, line, endLine } };
}
