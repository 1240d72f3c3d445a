import { uniqueBy } from '../../support/collections.js';
import { readEntries } from './fields.js';
import { labelOf, toEntry, withoutMarkup } from './inline.js';
import type { Block, Entry, Question, Requirement } from './plan.js';
import { idOf, REQUIREMENT_WORD } from './references.js';
import { readCells, type Cell } from './tables.js';

const REQUIREMENT_START = new RegExp(
  String.raw`^[|\s]*(${REQUIREMENT_WORD})(\d{1,4}(?:\.\d{1,2})?[a-z]?)(?=[.:)]?(?:\s|$))`,
  'i',
);
const ACCEPTANCE = /^[^a-z]*(?:acceptance\b|success criteria|definition of done|done when)/i;
const LIMITS = /scope boundaries|out.of.scope|non-?.?goals|not in scope|not doing/i;
const QUESTIONS =
  /^[^a-z]*(?:(?:open|outstanding|unresolved|remaining) (?:questions|decisions)|questions$)/i;
const BLOCKING = /(?<!non-|not |no )\bblocking\b|\b(?:resolve|answer|decide)d? before\b/i;
const DEFERRED =
  /\bdefer|\bnon-blocking|\blater\b|follow-up|\b(?:during|at|while) (?:implement|\w+ing U\d|U\d)/i;
const ANSWERED =
  /\b(?:resolved|answer(?:ed)?|decided|decision|resolution)\b|~~|→|->|\?\W{0,8}\s\w/i;

export function readRequirements(blocks: readonly Block[]): Requirement[] {
  const found = blocks.flatMap((block) => {
    if (!/^[\W_]*[rfn][a-z-]{0,3}\d/i.test(block.text)) return [];
    const [, word, number] = REQUIREMENT_START.exec(withoutMarkup(block.text.slice(0, 80))) ?? [];
    const isRisk = /\brisks?\b/i.test(block.headings.slice(1).at(-1) ?? '');
    return word && number && !isRisk ? [{ block, id: idOf(word, number) }] : [];
  });
  // Beside a list of requirements, a table only traces them.
  const listed = found.filter(({ block }) => block.kind !== 'row');
  const named = (listed.length > 0 ? listed : found).map(({ block, id }) => ({
    ...toEntry(block),
    id,
  }));
  if (named.length > 0) {
    return uniqueBy(named, ({ id }) => id);
  }
  return readListed(blocks, /^(?:functional )?requirements(?: trace)?$/i).map((entry) => ({
    ...entry,
    id: null,
  }));
}

export const readAcceptanceCriteria = (blocks: readonly Block[]): Entry[] =>
  readListed(blocks, ACCEPTANCE);

export const readScopeLimits = (blocks: readonly Block[]): Entry[] => readListed(blocks, LIMITS);

export function readQuestions(blocks: readonly Block[]): Question[] {
  const lines = new Set(readEntries(blocks, QUESTIONS).map(({ line }) => line));
  const rows = readCells(blocks.filter(({ line }) => lines.has(line)));
  let group = '';
  return blocks.flatMap((block, index) => {
    const label = labelOf(block);
    if (block.kind !== 'item' && label?.rest.text === '') group = label.label;
    const cells = rows.get(block);
    if (!lines.has(block.line) || (block.kind !== 'item' && !cells) || block.depth > 1) return [];
    if (/^\W*(?:none|no |n\/a)/i.test(block.text)) return [];
    const next = blocks[index + 1];
    const hasReply = cells
      ? isAnswered(cells)
      : next !== undefined && next.kind !== 'heading' && next.depth > block.depth;
    const context = `${block.headings.at(-1) ?? ''} ${group}`;
    const text = cells?.find((cell) => cell.text.includes('?'))?.text ?? block.text;
    return [{ ...toEntry(block), state: stateOf({ ...block, text }, context, hasReply) }];
  });
}

/** A table with no column for answers may hold them anywhere. */
function isAnswered(cells: readonly Cell[]): boolean {
  const answers = cells.filter(({ label }) => /answer|resolution|decision|status/i.test(label));
  return (
    answers.length === 0 || answers.some(({ text }) => !/^\W*(?:open|pending)?\W*$/i.test(text))
  );
}

function stateOf(block: Block, context: string, hasReply: boolean): Question['state'] {
  if (block.checked === true || /\b(?:resolved|answered)\b/i.test(context)) return 'answered';
  if (DEFERRED.test(context) || DEFERRED.test(block.text)) return 'deferred';
  if (hasReply || ANSWERED.test(block.text)) return 'answered';
  return BLOCKING.test(`${context} ${block.text}`) ? 'blocking' : 'open';
}

/** The items under a label, or its prose where it has no list. */
function readListed(blocks: readonly Block[], name: RegExp): Entry[] {
  const items = new Set(blocks.filter(({ kind }) => kind === 'item').map(({ line }) => line));
  const entries = readEntries(blocks, name);
  const listed = entries.filter(({ line }) => items.has(line));
  return listed.length > 0 ? listed : entries;
}
