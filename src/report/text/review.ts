import { countOf } from '../../support/words.js';
import { headline, isComplete } from '../headline.js';
import type { Removal, Report } from '../report.js';
import { describeSecret, SECRETS_HEADING } from '../secrets-in-history.js';
import {
  describeCoverage,
  describeGate,
  describeRemovals,
  describeSinceLast,
  describeUsage,
  filesWith,
  isCommit,
} from '../wording.js';
import { completionBlocks } from './completion.js';
import { findingHeading, findingLines } from './finding.js';
import {
  joinParagraphs,
  layoutFor,
  titled,
  wrap,
  type Layout,
  type TextOptions,
} from './layout.js';
import { bulletLines, choiceLines, fileLines } from './lists.js';
import { renderStackText } from './stack.js';

const MODE_LINES: Readonly<Record<Report['mode'], string>> = {
  panel: 'Conclave panel review',
  'rules-only': 'Conclave rules only: no model was used. Set CONCLAVE_MODEL for the panel.',
};

/** The verdict comes last, where the eye is when the command returns. */
export function renderText(report: Report, options: TextOptions): string {
  const layout = layoutFor(options);
  return joinParagraphs([
    openingLines(report, layout),
    ...report.findings.map((finding) => findingLines(finding, layout)),
    titled(
      'To check by hand, never blocking',
      report.manualChecks.flatMap((finding) => findingLines(finding, layout)),
      layout,
    ),
    titled('Pre-existing, never blocking', preExistingLines(report, layout), layout),
    ...completionBlocks(report.completion, layout),
    titled('Testing gaps', bulletLines(report.testingGaps, layout), layout),
    titled('Residual risks', bulletLines(report.residualRisks, layout), layout),
    stackLines(report, options),
    ...panelBlocks(report, layout),
    titled('Not reviewed', fileLines(filesWith(report.files, 'unreviewed'), layout), layout),
    titled('Ignored', fileLines(filesWith(report.files, 'ignored'), layout), layout),
    costLines(report, layout),
    titled(
      SECRETS_HEADING,
      bulletLines(
        (report.secretsInHistory ?? []).map((secret) => describeSecret(secret)),
        layout,
      ),
      layout,
    ),
    titled('Why this review is incomplete', bulletLines(report.problems, layout), layout),
    verdictLines(report, layout),
  ]);
}

function openingLines({ mode, subject, head, files }: Report, layout: Layout): string[] {
  const revision = isCommit(head) ? `${subject} at ${head.slice(0, 7)}` : subject;
  const coverage = files.length === 0 ? '' : `: ${describeCoverage(files)}`;
  return [
    layout.colours.bold(MODE_LINES[mode]),
    ...wrap(`${revision} · ${countOf(files.length, 'file')}${coverage}`, layout),
  ];
}

function stackLines({ stack }: Report, options: TextOptions): string[] {
  if (stack === null) return [];
  return [renderStackText(stack, options), 'Run "conclave stack" to look at it or build it.'];
}

function preExistingLines({ preExisting }: Report, layout: Layout): string[] {
  return preExisting.flatMap((finding) =>
    layout.verbose ? findingLines(finding, layout) : findingHeading(finding, layout),
  );
}

function panelBlocks({ triage: { selected, skipped } }: Report, layout: Layout): string[][] {
  if (layout.verbose) {
    return [
      titled('Panel', choiceLines(selected, layout), layout),
      titled('Skipped', choiceLines(skipped, layout), layout),
    ];
  }
  if (selected.length === 0) return [];
  const names = selected.map(({ persona }) => persona).join(', ');
  const rest = skipped.length === 0 ? '' : ` (${skipped.length} skipped)`;
  return [titled('Panel', wrap(`${names}${rest}`, layout, '  '), layout)];
}

function costLines({ removed, usage }: Report, layout: Layout): string[] {
  return [
    ...(removed.length > 0 ? wrap(describeRemovals(removed), layout) : []),
    ...(layout.verbose ? bulletLines(removed.map(describeRemoval), layout) : []),
    ...(usage.calls.length > 0 ? wrap(describeUsage(usage), layout) : []),
  ].map(layout.colours.dim);
}

function describeRemoval({ stage, title, file, reviewer, reason }: Removal): string {
  return `${stage}: ${title} (${[file, reviewer].filter(Boolean).join(', ')}). ${reason}`;
}

function verdictLines(report: Report, layout: Layout): string[] {
  const { bold, red, yellow, green } = layout.colours;
  const isReady = isComplete(report) && report.verdict === 'ready';
  const passingColour = isReady ? green : yellow;
  const paint = report.gate.passed ? passingColour : red;
  return [
    ...wrap(headline(report), layout).map((line) => bold(paint(line))),
    ...(report.sinceLast ? [`Since the last review: ${describeSinceLast(report.sinceLast)}`] : []),
    ...wrap(`${describeGate(report)}: ${report.gate.reason}`, layout),
  ];
}
