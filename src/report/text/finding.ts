import type { Finding } from '../../findings/finding.js';
import { shorten } from '../../support/words.js';
import { excerpt } from '../excerpt.js';
import { describeConfidence } from '../wording.js';
import { wrap, type Layout } from './layout.js';
import { plainLine, plainText } from './plain-text.js';

const MARGIN = '    ';
const SEVERITY_COLOURS = { P0: 'red', P1: 'red', P2: 'yellow', P3: 'blue' } as const;

export function findingLines(finding: Finding, layout: Layout): string[] {
  const evidence = layout.verbose ? finding.evidence : [];
  return [
    ...findingHeading(finding, layout),
    ...quoteLines(finding, layout),
    ...wrap(finding.why, layout, MARGIN),
    ...finding.notes.flatMap((note) => wrap(`Note: ${note}`, layout, MARGIN)),
    ...evidence.flatMap(({ reviewer, why }) => wrap(`${reviewer}: ${why}`, layout, MARGIN)),
    ...fixLines(finding, layout),
    ...wrap(describeSource(finding), layout, MARGIN).map(layout.colours.dim),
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
  const { lines, rest } = cutCode(finding.quote, 6, layout);
  const digits = String(finding.line + lines.length - 1).length;
  return [...lines, ...rest].map((code, index) => {
    const number = index < lines.length ? String(finding.line + index) : '';
    const gutter = `${MARGIN}${number.padStart(digits)} │`;
    return layout.colours.dim(gutter) + codeLine(gutter, code, layout).slice(gutter.length);
  });
}

function fixLines({ quote, fix, side }: Finding, layout: Layout): string[] {
  if (fix === null) return [];
  const signed = (sign: string, code: string, lineCount: number): string[] => {
    const { lines, rest } = cutCode(code, lineCount, layout);
    return [...lines, ...rest].map((line) => codeLine(`${MARGIN}${sign}`, line, layout));
  };
  const changes = [
    // Lines of the old side are gone already.
    ...signed('-', side === 'new' ? quote : '', 6).map(layout.colours.red),
    ...signed('+', fix, 12).map(layout.colours.green),
  ];
  return changes.length === 0 ? [] : [`${MARGIN}Suggested fix:`, ...changes];
}

function cutCode(code: string, lineCount: number, layout: Layout): ReturnType<typeof excerpt> {
  return excerpt(code, layout.verbose ? 100 : lineCount, 1000);
}

function codeLine(gutter: string, code: string, { width }: Layout): string {
  return shorten(plainText(`${gutter} ${code.replaceAll('\t', '  ')}`).trimEnd(), width);
}

function describeSource(finding: Finding): string {
  const names = finding.reviewers.join(', ');
  const source =
    finding.source === 'rule' ? `rule: ${names}` : `${names} · ${describeConfidence(finding)}`;
  return `${finding.id} · ${source}`;
}
