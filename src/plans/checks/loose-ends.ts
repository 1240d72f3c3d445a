import { sumOf } from '../../support/collections.js';
import { holds, lineAt, ownWords } from '../read/inline.js';
import type { Plan } from '../read/plan.js';
import type { Problem } from './problem.js';

/** A marker that stands where content should, as opposed to a sentence about markers. */
const PLACEHOLDER =
  /(?:^|[:=|([]\**|\b(?:is|are|still|remains))[ *]{0,4}(?:TB[DC]|FIXME|\?\?\?|to be (?:determined|decided))(?=[ *]{0,4}(?:$|[.:|)\]—–]))|(?:^|[.:] )\**TODO\**(?::|$)|(?<!\b(?:use|no) )\[needs clarification(?:\](?! (?:marker|tag|item))|:)|[[<](?:insert|fill in|describe) [^\]>\n]{1,100}[\]>](?![([])|\[(?:fill in|placeholder|todo)\](?![([])|\blorem ipsum\b/gim;
/** There "todo" is an ordinary word. */
const SPANISH = /\s(?:el|la|los|las|que|del|una)\s/i;
const HISTORY =
  /^[^a-z]*(?:(?:revision|change|edit|review|version|document) ?(?:history|log)|revisions?(?: notes| \d+)?$)/i;
const MOST_HISTORY_SHARE = 0.25;
const LEAST_HISTORY_LINES = 10;

export function placeholders(plan: Plan): Problem[] {
  const deferred = plan.openQuestions.filter(({ state }) => state === 'deferred');
  return plan.blocks
    .filter(({ text }) => /tb[dc]|fixme|todo|\?\?\?|to be de|[[<][nifpd]|lorem/i.test(text))
    .filter(({ line }) => !deferred.some((question) => holds(question, line)))
    .flatMap((block) =>
      Array.from(ownWords(block.text).matchAll(PLACEHOLDER))
        .filter(
          ([marker]) =>
            !/todo/i.test(marker) || (block.kind !== 'heading' && !SPANISH.test(block.text)),
        )
        .map((match): Problem => {
          const line = lineAt(block, match.index);
          const isBinding = [...plan.requirements, ...plan.acceptanceCriteria].some((entry) =>
            holds(entry, line),
          );
          return {
            check: 'placeholder',
            severity: isBinding ? 'P1' : 'P2',
            line,
            title: 'A placeholder stands in for a decision',
            why: 'Whoever builds this would have to guess. Fill it in, or defer it by name.',
          };
        }),
    );
}

/** A document that says nothing of what to build, such as an RFC, exists to ask its questions. */
export function openQuestions(plan: Plan): Problem[] {
  const isToBuild = plan.units.length + plan.files.length + plan.acceptanceCriteria.length > 0;
  return plan.openQuestions
    .filter(({ state }) => state === 'blocking' || (state === 'open' && isToBuild))
    .map(({ line, state, text }) => ({
      check: 'open-question',
      severity: state === 'blocking' ? 'P1' : text.includes('?') ? 'P2' : 'P3',
      line,
      title: `${state === 'blocking' ? 'A blocking' : 'An open'} question has no answer`,
      why: 'It is neither answered nor deferred. Settle it, or say when it will be settled.',
    }));
}

export function revisionHistory(plan: Plan): Problem[] {
  const sections = plan.sections.filter(({ title, depth }) => depth > 1 && HISTORY.test(title));
  const history = plan.lines.filter(
    (text, index) => text.trim() !== '' && sections.some((section) => holds(section, index + 1)),
  );
  const share = sumOf(history, (text) => text.length) / plan.text.length;
  if (history.length < LEAST_HISTORY_LINES || share <= MOST_HISTORY_SHARE) return [];
  return sections.slice(0, 1).map(({ line }) => ({
    check: 'revision-history',
    severity: 'P2',
    line,
    title: `Revision history takes ${Math.round(share * 100)}% of the plan`,
    why: 'A reader may build from a superseded version. State the plan and leave its history to git.',
  }));
}
