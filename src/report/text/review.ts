import { countOf } from '../../support/words.js';
import { describeCompletion, MARK_NAMES, type Completion, type Criterion } from '../completion.js';
import { headline, isComplete } from '../headline.js';
import { describeProvenance } from '../provenance.js';
import type { Removal, Report } from '../report.js';
import {
  describeCoverage,
  describeDismissal,
  describeGate,
  describeRemovals,
  describeRevision,
  describeSecret,
  describeSinceLast,
  describeUsage,
  filesWith,
  lineRange,
  SECRETS_HEADING,
} from '../wording.js';
import { findingHeading, findingLines } from './finding-lines.js';
import {
  joinParagraphs,
  layoutFor,
  titled,
  wrap,
  type Layout,
  type TextOptions,
} from './layout.js';
import { bulletLines, choiceLines, fileLines, titledList } from './lists.js';
import { renderStackText } from './stack.js';

const MARK_COLUMN = Math.max(...Object.values(MARK_NAMES).map((name) => name.length));
const MODE_LINES: Readonly<Record<Report['mode'], string>> = {
  panel: 'Conclave panel review',
  'rules-only': 'Conclave rules only: no model was used. Set CONCLAVE_MODEL for the panel.',
};

/** The verdict comes last, where the eye is when the command returns. */
export function renderText(report: Report, options: TextOptions): string {
  const layout = layoutFor(options);
  const secrets = (report.secretsInHistory ?? []).map((secret) => describeSecret(secret));
  return joinParagraphs([
    openingLines(report, layout),
    ...report.findings.map((finding) => findingLines(finding, layout)),
    titled(
      'To check by hand, never blocking',
      report.manualChecks.flatMap((finding) => findingLines(finding, layout)),
      layout,
    ),
    titled('Pre-existing, never blocking', preExistingLines(report, layout), layout),
    titledList('Dismissed', report.dismissed.map(describeDismissal), layout),
    ...completionBlocks(report.completion, layout),
    titledList('Testing gaps', report.testingGaps, layout),
    titledList('Residual risks', report.residualRisks, layout),
    stackLines(report, options),
    ...panelBlocks(report, layout),
    titled('Not reviewed', fileLines(filesWith(report.files, 'unreviewed'), layout), layout),
    titled('Ignored', fileLines(filesWith(report.files, 'ignored'), layout), layout),
    costLines(report, layout),
    titledList(SECRETS_HEADING, secrets, layout),
    titledList('Why this review is incomplete', report.problems, layout),
    verdictLines(report, layout),
  ]);
}

function openingLines(report: Report, layout: Layout): string[] {
  const { mode, files } = report;
  const coverage = files.length === 0 ? '' : `: ${describeCoverage(files)}`;
  return [
    layout.colours.bold(MODE_LINES[mode]),
    ...wrap(`${describeRevision(report)} · ${countOf(files.length, 'file')}${coverage}`, layout),
    ...describeProvenance(report).flatMap((line) => wrap(line, layout)),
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

function completionBlocks(completion: Completion | undefined, layout: Layout): string[][] {
  if (completion === undefined) return [];
  const { sources, criteria, outOfScope, notes } = completion;
  const rows = criteria.flatMap((criterion) => criterionLines(criterion, layout));
  const table =
    rows.length > 0 ? [...wrap(`From ${sources.join(', ')}`, layout, '  '), ...rows] : [];
  const strays = outOfScope.map(({ file, work }) => `${file}: ${work}`);
  return [
    titled(`Task completion: ${describeCompletion(completion)}`, table, layout),
    titledList('Outside the stated scope', strays, layout),
    titledList('Notes on task completion', notes, layout),
  ];
}

function criterionLines({ text, mark, reason, evidence }: Criterion, layout: Layout): string[] {
  const lead = `  ${MARK_NAMES[mark].padEnd(MARK_COLUMN)}  `;
  const grounds = evidence === null ? reason : `${evidence.file}:${lineRange(evidence)}`;
  return [
    ...wrap(text, layout, lead),
    ...wrap(grounds, layout, ' '.repeat(lead.length)).filter(Boolean).map(layout.colours.dim),
  ];
}
