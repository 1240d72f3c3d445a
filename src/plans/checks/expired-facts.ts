import { lineAt, ownWords } from '../read/inline.js';
import type { Block, Plan } from '../read/plan.js';
import { isFinished } from '../result/next-step.js';
import type { CheckContext, Problem } from './problem.js';

const DAY_MILLISECONDS = 86_400_000;
const FRESH_DAYS = 90;
const DATED =
  /\b(?:(valid (?:until|through)|expires|re-?check (?:by|after))|verified|checked|confirmed|retrieved|accessed|as of)(?: on)?[:* ]{1,4}(\d{4}-\d\d-\d\d)\b/gi;

export function expiredFacts(plan: Plan, { today }: CheckContext): Problem[] {
  if (isFinished(plan)) return [];
  const now = new Date(today).getTime();
  return plan.blocks
    .filter(({ text }) => /\d{4}-\d\d/.test(text))
    .flatMap((block) =>
      datesOf(block).flatMap((match): Problem[] => {
        const [, deadline, date = ''] = match;
        const age = Math.floor((now - Date.parse(date)) / DAY_MILLISECONDS);
        if (Number.isNaN(age) || age <= (deadline ? 0 : FRESH_DAYS)) return [];
        const title = deadline
          ? `A fact expired on ${date}`
          : `A fact was last checked on ${date}, over ${FRESH_DAYS} days ago`;
        const why = 'It may no longer hold. Check it again and update the date.';
        const line = lineAt(block, match.index);
        return [{ check: 'expired-fact', severity: 'P2', line, title, why }];
      }),
    );
}

/** A fact that names its own deadline holds until then, however long ago it was checked. */
function datesOf({ text }: Block): RegExpExecArray[] {
  const dates = Array.from(ownWords(text).matchAll(DATED));
  const deadlines = dates.filter(([, deadline]) => deadline !== undefined);
  return deadlines.length > 0 ? deadlines : dates;
}
