import { normaliseLineEnds, splitLines, stripByteOrderMark } from '../../support/decode-text.js';
import { ConclaveError } from '../../support/errors.js';
import { readFrontMatter } from '../../support/front-matter.js';
import { withPlainSpacing } from '../../support/plain-spacing.js';
import { countOf } from '../../support/words.js';
import { readBlocks, readSections } from './blocks.js';
import { readEntries } from './fields.js';
import { readFiles } from './files.js';
import { holds, withoutMarkup } from './inline.js';
import type { Block, Entry, Plan } from './plan.js';
import {
  readAcceptanceCriteria,
  readQuestions,
  readRequirements,
  readScopeLimits,
} from './statements.js';
import { readUnits } from './units.js';

export const MOST_PLAN_CHARACTERS = 300_000;
export const MOST_PLAN_LINES = 5000;
const SOURCE_KEYS = ['origin', 'source', 'brainstorm', 'spec'];

class PlanTooLargeError extends ConclaveError {
  constructor(path: string, limit: string) {
    super(`${path} has more than ${limit}.`, 'Split it into smaller plans.');
  }
}

/** Reads any Markdown, an issue's body included. Its only error is `PlanTooLargeError`. */
export function parsePlan(path: string, source: string): Plan {
  const text = normaliseLineEnds(stripByteOrderMark(source));
  if (text.length > MOST_PLAN_CHARACTERS) {
    throw new PlanTooLargeError(path, countOf(MOST_PLAN_CHARACTERS, 'character'));
  }
  const lines = splitLines(text);
  if (lines.length > MOST_PLAN_LINES) {
    throw new PlanTooLargeError(path, countOf(MOST_PLAN_LINES, 'line'));
  }
  const { fields, lineCount } = readFrontMatter(text);
  // `lines` stay as they were written, since findings quote them and fixes replace them.
  const plainLines = lines.map(withPlainSpacing);
  const blocks = readBlocks(plainLines, lineCount);
  const sections = readSections(blocks, lines.length);
  const units = readUnits(blocks, lines.length);
  return {
    path,
    text,
    lines,
    title: asText(fields.title) ?? sections[0]?.title ?? null,
    frontMatter: fields,
    status: (asText(fields.status) ?? statusOf(blocks))?.toLowerCase() ?? null,
    source: sourceOf(fields, plainLines) ?? sourceInText(blocks),
    blocks,
    sections,
    requirements: readRequirements(blocks),
    units,
    files: readFiles(blocks.filter(({ line }) => !units.some((unit) => holds(unit, line)))),
    acceptanceCriteria: readAcceptanceCriteria(blocks),
    scopeLimits: readScopeLimits(blocks),
    openQuestions: readQuestions(blocks),
  };
}

function asText(value: unknown): string | null {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return typeof first === 'string' && first.trim() !== '' ? first.trim() : null;
}

/** Further down, a status belongs to a unit or a decision. */
function statusOf(blocks: readonly Block[]): string | null {
  const opening = blocks
    .slice(0, 8)
    .filter(({ headings }) => headings.slice(1).every((title) => /^status$/i.test(title)));
  return asText(withoutMarkup(readEntries(opening, /^status$/i)[0]?.text ?? ''));
}

function sourceOf(fields: Record<string, unknown>, lines: readonly string[]): Entry | null {
  const key = SOURCE_KEYS.find((name) => asText(fields[name]) !== null);
  if (key === undefined) return null;
  const line = Math.max(1, lines.findIndex((text) => text.toLowerCase().startsWith(key)) + 1);
  return { text: asText(fields[key]) ?? '', line, endLine: line };
}

function sourceInText(blocks: readonly Block[]): Entry | null {
  const [entry] = readEntries(
    blocks,
    /^(?:origin(?: document)?|source document|brainstorm|spec)$/i,
  );
  if (entry === undefined || /^\W*(?:none|n\/a)/i.test(entry.text)) return null;
  return { ...entry, text: /[\w./:-]{1,300}\.md\b/i.exec(entry.text)?.[0] ?? entry.text };
}
