import { countOf, formatNumber } from '../../support/words.js';
import { headline, isComplete } from '../headline.js';
import { describePaths, describeSettings } from '../provenance.js';
import type { Report } from '../report.js';
import { countFiles, describeGate, describeSinceLast, filesWith, isCommit } from '../wording.js';
import { codeSpan } from './code.js';
import { listNames } from './finding-parts.js';
import { safeLine } from './safe-text.js';
import { renderPage, type Section } from './sections.js';
import { summarySections } from './summary-sections.js';
import { renderWayOut } from './way-out.js';

export interface SummaryOptions {
  /** `https://host/owner/repo/blob`. Without it nothing is linked. */
  blobUrl?: string;
  /** The address of each finding's thread, by its id. */
  threadUrls?: ReadonlyMap<string, string>;
  /** Whether it is read where `/review` commands can be given. */
  takesCommands?: boolean;
  /** In UTF-8. Unlimited by default. */
  maxBytes?: number;
}

export function renderSummary(report: Report, options: SummaryOptions = {}): string {
  const { blobUrl, threadUrls, takesCommands = false } = options;
  const sections = summarySections(report, {
    blobUrl,
    threadUrls,
    base: report.base,
    head: report.head,
  });
  const wayOut = takesCommands ? renderWayOut(report) : '';
  const isClean = isComplete(report) && report.findings.length + report.manualChecks.length === 0;
  return renderPage(
    {
      opening: [
        `### Conclave · ${headline(report, codeSpan)}`,
        describeProgress(report),
        describeScope(report),
        describePaths(report, codeSpan),
        describeSettings(report, codeSpan, { isBrief: true }),
        // Where the gate fails, the way out says why.
        wayOut !== '' && !report.gate.passed ? '' : explainGate(report),
        wayOut,
      ],
      sections: isClean ? inOneFold(sections, report) : sections,
      lastResort: `${headline({ ...report, dismissed: [] })}. The rest was left out to fit.`,
    },
    options.maxBytes,
  );
}

function describeProgress({ sinceLast, head, findings }: Report): string {
  if (sinceLast === null) return '';
  // Once all are dismissed, "0 of 1 fixed" reads as work left to do.
  if (findings.length + sinceLast.fixed.length === 0) return '';
  const since =
    sinceLast.commit === head ? 'the last review' : codeSpan(sinceLast.commit.slice(0, 7));
  return `**${describeSinceLast(sinceLast)}** since ${since}`;
}

function describeScope(report: Report): string {
  const revision = isCommit(report.head)
    ? `Commit ${codeSpan(report.head.slice(0, 7))}`
    : codeSpan(report.subject);
  const ignored = filesWith(report.files, 'ignored').length;
  const rest = ignored === 0 ? '' : ` · ${formatNumber(ignored)} ignored`;
  return `${revision} · ${describeReading(report)}${rest}`;
}

function describeReading(report: Report): string {
  if (report.files.length === 0) return 'no files read';
  if (report.mode === 'rules-only') {
    const read = report.files.length - filesWith(report.files, 'ignored').length;
    return `${countOf(read, 'file')} checked by rules`;
  }
  const files = countFiles(report.files, 'reviewed');
  const personas = report.triage.selected.map(({ persona }) => persona);
  // Where the review is incomplete, a selected persona may never have answered.
  if (!isComplete(report)) return `${files} fully reviewed`;
  if (personas.length === 0) return `${files} reviewed`;
  return `${files} reviewed by ${listNames(personas, 6)}`;
}

/** A blocking finding speaks for itself. What an incomplete review does to the gate does not. */
function explainGate(report: Report): string {
  const isObvious = report.gate.passed
    ? isComplete(report) && report.override === null
    : report.findings.some(({ blocking }) => blocking);
  return isObvious ? '' : `${describeGate(report)}: ${safeLine(report.gate.reason, 600)}`;
}

function inOneFold(sections: readonly Section[], { preExisting, dismissed }: Report): Section[] {
  const hidden = [
    ...(dismissed.length > 0 ? [countOf(dismissed.length, 'dismissed finding')] : []),
    ...(preExisting.length > 0 ? [countOf(preExisting.length, 'pre-existing finding')] : []),
  ];
  const fold = hidden.length === 0 ? 'Details' : `Details, with ${hidden.join(' and ')}`;
  return sections.map((section) =>
    section.fold === undefined
      ? section
      : { ...section, fold, heading: section.heading ?? section.fold },
  );
}
