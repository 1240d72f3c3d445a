import { editsOf, inReadingOrder } from '../findings/edits.js';
import { compareClaims, type Edit, type Finding, type Location } from '../findings/finding.js';
import { otherLocations } from '../findings/places.js';
import { groupBy, sumOf } from '../support/collections.js';
import { countOf, listSome, shorten } from '../support/words.js';
import { encodePath } from './encode-path.js';
import { headline, isComplete } from './headline.js';
import { breakReferences } from './markdown/defuse.js';
import { describePaths, describeSettings } from './provenance.js';
import type { Report } from './report.js';
import { GENERAL_RULE, ruleFor } from './sarif-rules.js';
import { plainText } from './text/plain-text.js';
import { describeLocation, describePlaces, lineRange } from './wording.js';

/** GitHub keeps this many results of a run. */
const MOST_RESULTS = 5000;
/** With these, a full run stays within GitHub's 10 MB once it is compressed. */
const MESSAGE_LENGTH = 1500;
const FIX_LENGTH = 2000;
/** GitHub shows this many locations of a result. */
const MOST_PLACES = 100;
const PLACES_IN_MESSAGE = 5;

const LEVELS = { P0: 'error', P1: 'error', P2: 'warning', P3: 'note' } as const;

/** Pre-existing findings are left out: code scanning would show them as new in this change. */
export function renderSarif(report: Report, toolVersion: string): string {
  const findings = report.findings.toSorted(compareClaims).slice(0, MOST_RESULTS);
  const rules = new Map(findings.map(ruleFor).map((rule) => [rule.id, rule]));
  const driver = {
    name: 'Conclave',
    version: toolVersion,
    rules: rules.size === 0 ? [GENERAL_RULE] : [...rules.values()],
  };
  const invocation = {
    executionSuccessful: isComplete(report),
    toolExecutionNotifications: notificationsOf(report),
  };
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, invocations: [invocation], results: findings.map(resultOf) }],
  });
}

function resultOf(finding: Finding): object {
  const { id, severity, confidence, reviewers, blocking } = finding;
  const isRemoved = finding.side === 'old';
  const others = otherLocations(finding);
  const named = listSome(others.map(describeLocation), PLACES_IN_MESSAGE);
  const elsewhere = others.length > 0 ? `\n\n${describePlaces(finding)}: ${named}` : '';
  const related = others
    .slice(0, MOST_PLACES)
    .map((other, index) => ({ id: index + 1, ...locationOf(other) }));
  const place = isRemoved ? ` (removed code, at ${lineRange(finding)} in the base)` : '';
  return {
    ruleId: ruleFor(finding).id,
    level: LEVELS[severity],
    message: sarifMessage(`${severity}: ${finding.title}${place}\n\n${finding.why}${elsewhere}`),
    locations: [locationOf(finding)],
    relatedLocations: related.length > 0 ? related : undefined,
    partialFingerprints: { primaryLocationLineHash: `${id}:1` },
    fixes: fixesOf(finding),
    properties: { id, severity, confidence, reviewers, blocking },
  };
}

/** Removed lines have no place in the head, so the alert goes on the file and names them. */
function locationOf(location: Location): object {
  const region = location.side === 'old' ? { startLine: 1, endLine: 1 } : regionOf(location);
  return { physicalLocation: { artifactLocation: { uri: encodePath(location.file) }, region } };
}

function regionOf({ line, endLine }: Location | Edit): { startLine: number; endLine: number } {
  return { startLine: Math.max(1, line), endLine: Math.max(1, line, endLine) };
}

function fixesOf(finding: Finding): object[] | undefined {
  const edits = inReadingOrder(editsOf(finding));
  if (edits.length === 0 || sumOf(edits, ({ fix }) => fix.length) > FIX_LENGTH) return undefined;
  const artifactChanges = [...groupBy(edits, ({ file }) => file)].map(([file, inFile]) => ({
    artifactLocation: { uri: encodePath(file) },
    replacements: inFile.map(replacementOf),
  }));
  return [{ description: { text: 'Suggested fix' }, artifactChanges }];
}

function replacementOf(edit: Edit): object {
  const region = regionOf(edit);
  // A region of whole lines stops short of the last line break, which a deletion must take too.
  return edit.fix === ''
    ? { deletedRegion: { ...region, startColumn: 1, endLine: region.endLine + 1, endColumn: 1 } }
    : { deletedRegion: region, insertedContent: { text: edit.fix } };
}

function notificationsOf(report: Report): object[] {
  const excess = report.findings.length - MOST_RESULTS;
  const notify = (level: string, text: string): object => ({ level, message: sarifMessage(text) });
  const errors = isComplete(report) ? [] : [headline(report), ...report.problems];
  const notes = [describePaths(report), describeSettings(report, undefined, { isBrief: true })];
  return [
    ...errors.map((text) => notify('error', text)),
    ...notes.filter(Boolean).map((text) => notify('note', text)),
    ...(report.mode === 'rules-only' ? [notify('note', 'No model read the change.')] : []),
    ...(excess > 0 ? [notify('warning', `Left out ${countOf(excess, 'lesser finding')}.`)] : []),
  ];
}

/** In a SARIF message, brackets make links and braces make placeholders. */
function sarifMessage(text: string): { text: string } {
  const inert = breakReferences(plainText(shorten(text, MESSAGE_LENGTH)));
  return { text: inert.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

/** Fixes must stay exact, so what a log would act on is hidden in JSON's own escapes. */
function toJson(log: object): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(log, null, 2).replace(/[\u007F-\uFFFF]|#(?=#)/g, escape)}\n`;
}
