import { countOf } from '../../support/words.js';
import { MARK_NAMES } from '../completion.js';
import { headline } from '../headline.js';
import { describeProvenance } from '../provenance.js';
import type { Report } from '../report.js';
import { describeCheck, describeLayerSize, type Stack } from '../stack.js';
import {
  describeCoverage,
  describeDismissal,
  describeGate,
  describeRemovals,
  describeRevision,
  describeSecret,
  describeUsage,
  lineRange,
  SECRETS_HEADING,
} from '../wording.js';
import { diagram } from './diagram.js';
import { bullets, markup, prose, table, type Content } from './html.js';
import { renderHtmlPage } from './page.js';

export function renderReviewHtml(report: Report): string {
  const { files, gate, findings, manualChecks, preExisting, removed, usage } = report;

  const cost = [
    removed.length > 0 && describeRemovals(removed),
    usage.calls.length > 0 && describeUsage(usage),
  ];
  const secrets = (report.secretsInHistory ?? []).map((secret) => describeSecret(secret));
  return renderHtmlPage({
    headline: headline(report),
    verdict: report.verdict,
    subtitle: `${describeRevision(report)} · ${describeCoverage(files) || 'no files'} · ${describeGate(report)}: ${gate.reason}`,
    findings: [...findings, ...manualChecks, ...preExisting],
    sections: ({ cards }) => [
      { title: 'Scope and settings', content: bullets(describeProvenance(report)) },
      { title: 'Why this review is incomplete', content: bullets(report.problems) },
      { title: SECRETS_HEADING, content: bullets(secrets) },
      { title: countOf(findings.length, 'finding'), content: cards(findings) },
      { title: 'To check by hand', content: cards(manualChecks) },
      { title: 'Dismissed', content: bullets(report.dismissed.map(describeDismissal)) },
      { title: 'Task completion', content: completionContent(report) },
      { title: 'Suggested stack', content: report.stack && stackContent(report.stack) },
      { title: 'Pre-existing', content: cards(preExisting) },
      { title: 'Testing gaps', content: bullets(report.testingGaps) },
      { title: 'Residual risks', content: bullets(report.residualRisks) },
      { title: 'Panel', content: report.mode === 'panel' && panelContent(report) },
      { title: 'Files', content: filesContent(report) },
      { title: 'Cost', content: bullets(cost.filter((line) => line !== false)) },
    ],
  });
}

export function panelContent({ triage: { selected, skipped } }: Pick<Report, 'triage'>): Content {
  const list = (choices: typeof selected): Content =>
    table(
      ['Persona', 'Why'],
      choices.map(({ persona, reason }) => [persona, prose(reason)]),
    );
  return [
    list(selected),
    skipped.length > 0 &&
      markup`<details><summary>${skipped.length} skipped</summary>${list(skipped)}</details>`,
  ];
}

function completionContent({ completion }: Report): Content {
  if (completion === undefined) return false;
  const rows = completion.criteria.map(({ text, mark, reason, evidence }) => [
    prose(text),
    MARK_NAMES[mark],
    evidence ? markup`<code>${evidence.file}:${lineRange(evidence)}</code>` : prose(reason),
  ]);
  const strays = completion.outOfScope.map(
    ({ file, work }) => `Outside the stated scope, in ${file}: ${work}`,
  );
  return [
    table(['Criterion', 'Result', 'Evidence'], rows),
    bullets([...strays, ...completion.notes]),
  ];
}

function filesContent({ files }: Report): Content {
  const order = ['unreviewed', 'reviewed', 'ignored'];
  const rows = files
    .toSorted((first, second) => order.indexOf(first.coverage) - order.indexOf(second.coverage))
    .map(({ path, additions, deletions, coverage, reason }) => [
      markup`<code>${path}</code>`,
      markup`+${additions}&nbsp;−${deletions}`,
      coverage,
      reason,
    ]);
  return table(['File', 'Lines', 'Coverage', 'Why'], rows);
}

function stackContent(stack: Stack): Content {
  const boxes = stack.layers.map(({ title, dependsOn }, index) => [
    {
      id: String(index + 1),
      caption: `Layer ${index + 1}`,
      label: title,
      needs: dependsOn.map(String),
    },
  ]);
  const rows = stack.layers.map((layer) => [
    prose(layer.title),
    markup`<details><summary>${describeLayerSize(layer)}</summary>${bullets(layer.files)}</details>`,
    prose(layer.why),
    layer.owners.join(', '),
  ]);
  return [
    diagram(boxes, 'The layers of the stack, bottom first'),
    table(['Layer', 'Size', 'Why it stands alone', 'Owners'], rows),
    markup`<p class="soft">${describeCheck(stack)}</p>`,
  ];
}
