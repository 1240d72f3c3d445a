import type { PlanReport, PlansReport } from '../plan-report.js';
import {
  describeSection,
  isWithoutModel,
  PLAN_VERDICTS,
  planHeadline,
  plansHeadline,
} from '../plan-wording.js';
import { diagram, type Box } from './diagram.js';
import type { Filters } from './findings.js';
import { bullets, markup, prose, type Content } from './html.js';
import { renderHtmlPage } from './page.js';
import { panelContent } from './review.js';

export function renderPlansHtml(report: PlansReport): string {
  const { plans, finished } = report;

  return renderHtmlPage({
    headline: plansHeadline(report),
    verdict:
      PLAN_VERDICTS.find((verdict) => plans.some((plan) => plan.verdict === verdict)) ?? 'ready',
    subtitle: isWithoutModel(report)
      ? 'Checks only: no model read these plans.'
      : 'Checks and the document panel.',
    findings: plans.flatMap((plan) => plan.findings),
    sections: (filters) => [
      ...plans.map((plan) => ({
        title: plan.title ?? plan.path,
        content: planContent(plan, filters),
      })),
      { title: 'Completed or archived', content: bullets(finished) },
    ],
  });
}

function planContent(plan: PlanReport, { cards }: Filters): Content {
  const titled = (title: string, content: Content): Content =>
    content && markup`<h4>${title}</h4>${content}`;
  return [
    markup`<p class="soft">${plan.path}</p><p><strong class="${plan.verdict}">${planHeadline(plan)}</strong></p>
<p>Next: <strong>${plan.next}</strong>. ${prose(plan.nextReason)}</p>`,
    bullets([...plan.problems, ...plan.notes]),
    cards(plan.findings),
    titled('Weakest sections', bullets(plan.weakestSections.map(describeSection))),
    titled('Waves', diagram(wavesOf(plan), 'Units that can be built in parallel, one row a wave')),
    titled('Residual risks', bullets(plan.residualRisks)),
    plan.mode === 'panel' && titled('Panel', panelContent(plan)),
  ];
}

function wavesOf({ waves, units }: PlanReport): Box[][] {
  return waves.map((wave) =>
    units
      .filter(({ id }) => wave.includes(id))
      .map(({ id, title, isDone, needs }) => ({
        id,
        caption: isDone ? `${id} (done)` : id,
        label: title,
        needs,
      })),
  );
}
