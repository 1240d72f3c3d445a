import type { Finding } from '../../findings/finding.js';
import { countOf } from '../../support/words.js';
import { describeCompletion } from '../completion.js';
import { isComplete } from '../headline.js';
import type { PlanStanding, Report, SecretInHistory } from '../report.js';
import { stackHeadline } from '../stack.js';
import {
  describeCoverage,
  describeRemovals,
  describeSecret,
  describeUsage,
  filesWith,
  SECRETS_HEADING,
} from '../wording.js';
import { codeSpan } from './code.js';
import {
  CHOICE_TABLE_HEAD,
  choiceEntry,
  criteriaTableHead,
  criterionEntry,
  dismissedEntry,
  fileEntries,
  findingEntry,
  fixedEntry,
  outOfScopeEntry,
  textEntry,
} from './entries.js';
import type { LinkBase } from './links.js';
import { renderOverview } from './overview.js';
import type { Entry, Section } from './sections.js';
import { renderStackBody } from './stack.js';

/** What is kept longest when the summary must be trimmed, first to last. */
const KEPT_LONGEST = [
  'blocking finding',
  'committed secret',
  'problem',
  'finding',
  'overview',
  'plan',
  'criterion row',
  'out-of-scope change',
  'completion note',
  'further finding',
  'manual check',
  'P3 finding',
  'unreviewed file',
  'stack suggestion',
  'fixed finding',
  'dismissed finding',
  'pre-existing finding',
  'testing gap',
  'residual risk',
  'reviewer',
  'cost line',
  'ignored file',
  'reviewed file',
] as const;

/** Of the findings that do not block. More would push the rest of the summary off the screen. */
const MOST_IN_VIEW = 8;

const STACK_HINT =
  'Build it with `conclave stack --apply`, or on a pull request with `/review stack apply`. To see no more of it there, comment `/review stack dismiss`.';

/** The sections of the summary, in the order shown. */
export function summarySections(report: Report, links: LinkBase): Section[] {
  const toEntry = (finding: Finding): Entry => findingEntry(finding, links);
  const fixed = report.sinceLast?.fixed ?? [];
  return [
    section('problem', report.problems.map(textEntry), {
      heading: 'Why this review is incomplete',
    }),
    section('committed secret', report.secretsInHistory?.map(secretEntry) ?? [], {
      heading: SECRETS_HEADING,
    }),
    ...findingSections(report.findings, toEntry),
    section('overview', report.overview ? [{ text: renderOverview(report.overview) }] : [], {}),
    section('plan', report.plans?.map(planEntry) ?? [], { heading: 'Plans' }),
    ...completionSections(report, links),
    ...stackSections(report),
    folded('manual check', report.manualChecks.map(toEntry)),
    folded(
      'fixed finding',
      fixed.map((each) => fixedEntry(each, links)),
    ),
    folded(
      'dismissed finding',
      report.dismissed.map((each) => dismissedEntry(each, links)),
    ),
    section('reviewer', report.triage.selected.map(choiceEntry), {
      fold: isComplete(report) ? 'Who reviewed, and why' : 'Who was asked, and why',
      lead: CHOICE_TABLE_HEAD,
    }),
    ...coverageSections(report),
    folded('pre-existing finding', report.preExisting.map(toEntry)),
    folded('testing gap', report.testingGaps.map(textEntry)),
    folded('residual risk', report.residualRisks.map(textEntry)),
    section('cost line', costEntries(report), { fold: 'Cost' }),
  ];
}

function completionSections({ completion }: Report, links: LinkBase): Section[] {
  if (completion === undefined) return [];
  const rows = completion.criteria.map((criterion) => criterionEntry(criterion, links));
  return [
    section('criterion row', rows, {
      heading: `Task completion: ${describeCompletion(completion)}`,
      lead: criteriaTableHead(completion),
    }),
    section('out-of-scope change', completion.outOfScope.map(outOfScopeEntry), {
      heading: 'Outside the stated scope',
    }),
    section('completion note', completion.notes.map(textEntry), {
      heading: 'Notes on task completion',
    }),
  ];
}

/** In view for the head that it was first made for, and folded ever after. */
function stackSections({ stack, head }: Report): Section[] {
  if (stack === null) return [];
  const text = `${renderStackBody(stack)}\n\n${STACK_HINT}`;
  const label = stackHeadline(stack);
  const place = stack.firstSuggestedAt === head ? { heading: label } : { fold: label };
  return [section('stack suggestion', [{ text }], place)];
}

function secretEntry(secret: SecretInHistory): Entry {
  return { text: `- ${describeSecret(secret, codeSpan)}` };
}

function planEntry({ path, verdict, next }: PlanStanding): Entry {
  const words = verdict === 'unknown' ? 'not fully reviewed' : verdict.replaceAll('-', ' ');
  return { text: `- ${codeSpan(path)}: ${words}. Next: **${next}**.` };
}

function findingSections(
  findings: readonly Finding[],
  toEntry: (finding: Finding) => Entry,
): Section[] {
  const blocking = findings.filter((finding) => finding.blocking);
  const others = findings.filter((finding) => !finding.blocking);
  const notable = others.filter(({ severity }) => severity !== 'P3');
  const minor = others.filter(({ severity }) => severity === 'P3');
  // A fold takes a line itself, so it never stands in for just one.
  const inView = notable.length > MOST_IN_VIEW + 1 ? MOST_IN_VIEW : notable.length;
  return [
    section('blocking finding', blocking.map(toEntry), { heading: 'Blocking' }),
    section('finding', notable.slice(0, inView).map(toEntry), { heading: 'Not blocking' }),
    folded('further finding', notable.slice(inView).map(toEntry)),
    folded('P3 finding', minor.map(toEntry)),
  ];
}

function coverageSections({ files }: Report): Section[] {
  const fold = `Files: ${describeCoverage(files)}`;
  const headings = {
    unreviewed: 'Files not reviewed',
    ignored: 'Files ignored',
    reviewed: 'Files reviewed',
  };
  return (['unreviewed', 'ignored', 'reviewed'] as const).map((coverage) =>
    section(`${coverage} file`, fileEntries(filesWith(files, coverage)), {
      fold,
      heading: headings[coverage],
    }),
  );
}

function costEntries({ usage, removed }: Report): Entry[] {
  return [
    ...(usage.calls.length > 0 ? [describeUsage(usage)] : []),
    ...(removed.length > 0 ? [describeRemovals(removed)] : []),
  ].map((line) => ({ text: `- ${line}` }));
}

function section(
  noun: (typeof KEPT_LONGEST)[number],
  entries: Entry[],
  look: Pick<Section, 'fold' | 'heading' | 'lead'>,
): Section {
  return { noun, priority: KEPT_LONGEST.indexOf(noun), entries, ...look };
}

function folded(noun: (typeof KEPT_LONGEST)[number], entries: Entry[]): Section {
  return section(noun, entries, { fold: countOf(entries.length, noun) });
}
