import { editsOf, inReadingOrder } from '../../findings/edits.js';
import type { Edit, Finding } from '../../findings/finding.js';
import { otherLocations } from '../../findings/places.js';
import { shorten } from '../../support/words.js';
import { excerpt, type Excerpt } from '../excerpt.js';
import { describeLocation, describePlaces, describeSource } from '../wording.js';
import { wrap, type Layout } from './layout.js';
import { plainLine, plainText } from './plain-text.js';

const MARGIN = '    ';
const QUOTE_LINES = 6;
const FIX_LINES = 12;
const VERBOSE_LINES = 100;
const SEVERITY_COLOURS = { P0: 'red', P1: 'red', P2: 'yellow', P3: 'blue' } as const;

export function findingLines(finding: Finding, layout: Layout): string[] {
  const evidence = layout.verbose ? finding.evidence : [];
  const { knownPattern } = finding;
  return [
    ...findingHeading(finding, layout),
    ...quoteLines(finding, layout),
    ...wrap(finding.why, layout, MARGIN),
    ...finding.notes.flatMap((note) => wrap(`Note: ${note}`, layout, MARGIN)),
    ...(knownPattern ? wrap(`Known pattern: ${knownPattern.path}`, layout, MARGIN) : []),
    ...evidence.flatMap(({ reviewer, why }) => wrap(`${reviewer}: ${why}`, layout, MARGIN)),
    ...fixLines(finding, layout),
    ...placeLines(finding, layout),
    ...wrap(`${finding.id} · ${describeSource(finding)}`, layout, MARGIN).map(layout.colours.dim),
  ];
}

/** The title, and below it the place. */
export function findingHeading(finding: Finding, layout: Layout): string[] {
  const { colours } = layout;
  const { severity } = finding;
  const badge = colours[SEVERITY_COLOURS[severity]](severity);
  const title = wrap(finding.title, layout, `${severity}  `).map((line, index) =>
    colours.bold(index === 0 ? `${badge}${line.slice(severity.length)}` : line),
  );
  const place = colours.cyan(plainLine(`${finding.file}:${finding.line}`));
  const side = finding.side === 'old' ? ' (removed lines)' : '';
  const blocking = finding.blocking ? ` · ${colours.red('blocking')}` : '';
  return [...title, `${MARGIN}${place}${side}${blocking}`];
}

function quoteLines(finding: Finding, layout: Layout): string[] {
  const { lines, rest } = cutCode(finding.quote, QUOTE_LINES, layout);
  return [...lines, ...rest].map((code, index) => {
    const gutter = gutterOf(index < lines.length ? String(finding.line + index) : '', finding);
    const line = shorten(codeLine(gutter, code), layout.width);
    return layout.colours.dim(gutter) + line.slice(gutter.length);
  });
}

function placeLines(finding: Finding, layout: Layout): string[] {
  const rows = otherLocations(finding).map(
    (place) => `${MARGIN}  ${layout.colours.cyan(plainLine(describeLocation(place)))}`,
  );
  return rows.length === 0 ? [] : [`${MARGIN}${describePlaces(finding)}:`, ...rows];
}

function fixLines(finding: Finding, layout: Layout): string[] {
  const changes = inReadingOrder(editsOf(finding)).flatMap((edit) => {
    const place = plainLine(describeLocation({ ...edit, side: 'new' }));
    const heading = finding.edits ? [`${MARGIN}${layout.colours.cyan(place)}`] : [];
    return [...heading, ...editLines(edit, layout)];
  });
  return changes.length === 0 ? [] : [`${MARGIN}Suggested fix:`, ...changes];
}

function editLines(edit: Edit, layout: Layout): string[] {
  const signed = (sign: string, code: string, lineCount: number): string[] => {
    const { lines, rest } = cutCode(code, lineCount, layout);
    return [...lines, ...rest].map((line) => codeLine(gutterOf(sign, edit), line));
  };
  const removed = signed('-', edit.quote, QUOTE_LINES);
  return [
    ...removed.map((line) => layout.colours.red(shorten(line, layout.width))),
    // These may run past the width: the reader has the quote in a file, but the fix only here.
    ...signed('+', edit.fix, FIX_LINES).map(layout.colours.green),
  ];
}

function cutCode(code: string, lineCount: number, layout: Layout): Excerpt {
  return excerpt(code, layout.verbose ? VERBOSE_LINES : lineCount);
}

function gutterOf(label: string, { endLine }: Pick<Edit, 'endLine'>): string {
  return `${MARGIN}${label.padStart(String(endLine).length)} │`;
}

function codeLine(gutter: string, code: string): string {
  return plainText(`${gutter} ${code.replaceAll('\t', '  ')}`).trimEnd();
}
