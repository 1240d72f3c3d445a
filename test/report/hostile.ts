import fc from 'fast-check';
import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import type { Report } from '../../src/report/report.js';
import { sampleFile, sampleFinding, typicalReport } from '../support/sample-report.js';

export const ATTACKS = [
  ...['@octocat', '@org/team', '&#64;octocat', '&commat;octocat', '\\@octocat', 'a@example.com'],
  ...['Fixes #1', 'GH-1', 'owner/repo#1', '&num;1', '#&#49;', 'owner/repo/issues/1'],
  ...['https://github.com/o/r/issues/1', 'www.example.com', '<https://example.com>'],
  ...['![a](https://example.com/a.png)', '[a](//example.com)', '[a]: /b\n\n[a]', '[^1]: a\n\n[^1]'],
  ...['<img src=x>', '</details>', '<!-- conclave:summary -->', '&lt;!-- a -->', '<pre>'],
  ...['# Title', 'Title\n===', '> [!WARNING]\n> a', 'a | b\n- | -', '- [x] done', '$$a$$', '~~a~~'],
  ...['```suggestion\na\n```', '~~~Mermaid\na', '```math', '```\n::error::a', '```\n/review'],
  ...['/review', '::error::a', '\u00A0::error::a', '##[error]a', '`##[error]`', '&#58;:error::'],
  ...['\u202E', '&#x202E;', '\u001B[2J', '\u009B', 'a\rb', '\u0000', '\u2028', '\uD800', '&#10;'],
];
const GLUE = [
  ...'`*_\\|<>[]()!#@:&-~$ \n\t1aé😀',
  '\n\n',
  '```',
  '**',
  '    ',
  '- ',
  '1. ',
  '&#13;',
];

export const hostileText = fc
  .array(
    fc.oneof(fc.constantFrom(...ATTACKS), fc.constantFrom(...GLUE), fc.constantFrom(...GLUE)),
    {
      maxLength: 14,
      size: 'max',
    },
  )
  .map((pieces) => pieces.join(''));

/** A report with hostile text in every string that can come from outside. */
export const hostileReport: fc.Arbitrary<Report> = fc
  .tuple(hostileText, hostileText, hostileText)
  .map(([first, second, third]) => {
    const finding = sampleFinding({
      ...{ id: third, file: first, title: second, why: third, quote: first, fix: second },
      ...{ reviewers: [first, second], notes: [third] },
      evidence: [{ reviewer: second, why: first }],
    });
    const choices = [{ persona: first, reason: second }];
    return typicalReport({
      ...{ subject: first, head: third, status: 'partial', problems: [second, third] },
      gate: { passed: true, reason: third },
      files: [sampleFile(second, { coverage: 'unreviewed', reason: third })],
      triage: { selected: choices, skipped: choices },
      ...{ findings: [finding], preExisting: [finding], testingGaps: [first] },
      residualRisks: [third],
      removed: [{ stage: 'invalid', reviewer: first, file: second, title: third, reason: first }],
    });
  });

export function nodesOf(markdown: string): Nodes[] {
  const flatten = (node: Nodes): Nodes[] =>
    'children' in node ? [node, ...node.children.flatMap(flatten)] : [node];
  return flatten(
    fromMarkdown(markdown, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }),
  );
}

export const UNSAFE_IN_A_LOG = /^\s*::|##\[|(?![\n\t\u200B])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}]/mu;

const LIVE_TEXT = /@\w|#\d|gh-\d|\/issues\/\d|<!--|https?:\/\/|(?<!\u200B)\$/i;
const HARMLESS =
  /^(?:root|paragraph|text|emphasis|strong|inlineCode|code|list|listItem|blockquote)$/;

/** Whatever GitHub or a runner would act on, apart from the nodes that `isOurs` accepts. */
export function liveParts(markdown: string, isOurs = (node: Nodes) => !node): string[] {
  const isLive = (node: Nodes): boolean =>
    !HARMLESS.test(node.type) ||
    (node.type === 'text' && LIVE_TEXT.test(node.value)) ||
    (node.type === 'listItem' && typeof node.checked === 'boolean') ||
    (node.type === 'code' && /suggestion|mermaid|math/i.test(node.lang ?? ''));
  return [
    ...nodesOf(markdown)
      .filter((node) => isLive(node) && !isOurs(node))
      .map(({ type }) => type),
    ...(UNSAFE_IN_A_LOG.exec(markdown) ?? []),
    ...(/^\s*\/review/m.exec(markdown) ?? []),
  ];
}

/** The HTML tags of a page, in order: hostile text must neither add nor swallow one. */
export function tagsOf(markdown: string): string[] {
  return nodesOf(markdown).flatMap((node) =>
    node.type === 'html' ? (node.value.match(/<[^>]*>/g) ?? []) : [],
  );
}
