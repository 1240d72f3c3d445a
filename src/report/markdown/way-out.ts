import { countOf } from '../../support/words.js';
import { isComplete } from '../headline.js';
import type { Report } from '../report.js';
import { codeSpan } from './code.js';

const WHO_MAY = 'Anyone with write access can';

export const WAY_OUT_OF_THREAD = `Wrong? ${WHO_MAY} reply \`/review dismiss REASON\` or \`/review ask QUESTION\`.`;

/** What the author of a pull request can do next. Empty where nothing is asked of them. */
export function renderWayOut(report: Report): string {
  const { findings, manualChecks, gate } = report;
  const blocking = findings.filter((finding) => finding.blocking);
  if (!gate.passed && blocking.length > 0) {
    const what =
      blocking.length === 1 ? 'blocking finding' : countOf(blocking.length, 'blocking finding');
    return `**To pass, fix the ${what} and push.**\n${howToObject(blocking)}`;
  }
  if (!gate.passed) {
    return `**This check fails until the review is complete.**\n${WHO_MAY} comment \`/review\` to retry, or \`/review override REASON\` to pass this commit.`;
  }
  const open = [...findings, ...manualChecks];
  if (open.length === 0 || report.override !== null) return '';
  return `${isComplete(report) ? '**Nothing here blocks the merge.**\n' : ''}${howToObject(open)}`;
}

function howToObject([first, ...others]: readonly { id: string }[]): string {
  const id = first !== undefined && others.length === 0 ? first.id : 'ID';
  const dismiss = codeSpan(`/review dismiss ${id} REASON`);
  return `Wrong? ${WHO_MAY} comment ${dismiss} or \`/review ask QUESTION\`.`;
}
