import { groupBy, uniqueBy } from '../../support/collections.js';
import { readEntries } from './fields.js';
import { FILE_LABEL, readFiles } from './files.js';
import { labelOf, withoutMarkup } from './inline.js';
import { deniesNeed, NEEDS_LABEL, readNeeds, statementsOfNeed } from './needs.js';
import type { Block, Unit } from './plan.js';
import { familyOf, idOf, readReferences, REQUIREMENT_WORD, UNIT_WORD } from './references.js';
import { readCells, type Cell } from './tables.js';

const UNIT_START = new RegExp(
  String.raw`^(?:\[[ x]\] |[^\p{L}]{1,8} )?(?:implementation )?(${UNIT_WORD}) ?#?(\d{1,4}(?:\.\d{1,2})?[a-z]?)(?:$|(?:[.:)]?\s|[：．])[\s:—–-]*(.*)|[.:]$)`,
  'iu',
);
/** A phase groups the finer kinds, where a plan has both. */
const FAMILIES = ['U', 'Task ', 'T', 'Step ', 'Phase '];
/** "**U1. Title**" or "U1. **Title**". */
const BOLD_START = /^(?:[a-z]+ ?\d[\w.]{0,8}[.:] )?(?:\*\*|__)/i;
const PLAIN_START = /^[a-z]{1,5} ?\d[\w.]{0,8}[.:] /i;
/** The last of the forms, after a heading, a checkbox and a bold line. */
const PLAIN = 3;
const VERIFICATION_LABEL =
  /^(?:verif|validat|acceptance|done when|exit crit|success|definition of done|how to (?:test|verify|check)|(?:proof|qa|checks?)$)/i;

interface Start {
  id: string;
  title: string;
  block: Block;
  index: number;
}

interface Draft extends Omit<Start, 'index'> {
  body: Block[];
  endLine: number;
}

export function readUnits(blocks: readonly Block[], lineCount: number): Unit[] {
  const starts = blocks.flatMap(startOf);
  const marked = starts.filter(({ block }) => formOf(block) !== PLAIN);
  const rows = draftsInTables(blocks);
  if (marked.length > 0) {
    // Beside units that are written out, a table sums them up, and may alone give their order.
    return unitsOf(draftsInText(marked, blocks, lineCount).map((draft) => withOrder(draft, rows)));
  }
  if (rows.length > 0) return unitsOf(rows);
  // With no mark and no fields, "Step 1: …" may as well describe what a program does.
  const plain = unitsOf(draftsInText(starts, blocks, lineCount));
  return plain.some((unit) => unit.statesDependencies || unit.files.length > 0) ? plain : [];
}

function withOrder(draft: Draft, rows: readonly Draft[]): Draft {
  if (readEntries(draft.body, NEEDS_LABEL).length > 0) return draft;
  const cells = rows.find(({ id }) => id === draft.id)?.body ?? [];
  const order = cells.filter((cell) => NEEDS_LABEL.test(labelOf(cell)?.label ?? ''));
  return { ...draft, body: [...draft.body, ...order] };
}

function unitsOf(drafts: readonly Draft[]): Unit[] {
  const ids = drafts.map(({ id }) => id);
  return drafts.map((draft, position) => unitOf(draft, ids.slice(0, position)));
}

function unitOf({ id, title, block, body, endLine }: Draft, earlier: readonly string[]): Unit {
  const needs = statementsOfNeed({ ...block, text: title }, body);
  const dependencies = needs.flatMap((entry) => readNeeds(entry, id, earlier));
  const boxes = body.filter(({ checked }) => checked !== null);
  return {
    id,
    title,
    line: block.line,
    endLine,
    isDone:
      block.checked === true ||
      /^\[x\]|✅|[—–(-] ?(?:completed?|done)\W*$/i.test(block.text) ||
      (block.checked === null && boxes.length > 0 && boxes.every(({ checked }) => checked)),
    files: readFiles(body),
    dependencies,
    statesDependencies: dependencies.length > 0 || needs.some(deniesNeed),
    requirements: readEntries(
      body,
      /^(?:requirements?|covers|serves|implements|satisfies|addresses)\b/i,
    ).flatMap((entry) => readReferences(entry, REQUIREMENT_WORD)),
    tests: readEntries(body, /^test(?:s|ing)?\b/i),
    verification: readEntries(body, VERIFICATION_LABEL),
  };
}

function draftsInText(all: readonly Start[], blocks: readonly Block[], lineCount: number): Draft[] {
  const starts = chooseStarts(all);
  return starts.map((start, position) => {
    const rest = blocks.slice(start.index + 1, starts[position + 1]?.index);
    const end = rest.findIndex((block) => endsUnit(start.block, block));
    const body = end === -1 ? rest : rest.slice(0, end);
    const endLine = (blocks[start.index + body.length + 1]?.line ?? lineCount + 1) - 1;
    return { ...start, body, endLine };
  });
}

/** A row is a unit when its table has a column of dependencies or of files. */
function draftsInTables(blocks: readonly Block[]): Draft[] {
  const drafts = Array.from(readCells(blocks)).flatMap(([block, cells]): Draft[] => {
    if (!cells.some(({ label }) => NEEDS_LABEL.test(label) || FILE_LABEL.test(label))) return [];
    const [, word, number, title] = UNIT_START.exec(nameOf(cells)) ?? [];
    if (!word || !number) return [];
    const body = cells
      .slice(1)
      .filter(({ label, text }) => /\w/.test(text) || NEEDS_LABEL.test(label))
      .map(({ label, text }) => ({ ...block, text: `**${label}:** ${text || 'none'}` }));
    const name = title ?? withoutMarkup(cells[1]?.text ?? '');
    return [{ id: idOf(word, number), title: name, block, body, endLine: block.line }];
  });
  return uniqueBy(drafts, ({ id }) => id);
}

/** A bare number takes its word from the header, as under "| Step |" or "| # | Task |". */
function nameOf([first, second]: readonly Cell[]): string {
  const text = withoutMarkup(first?.text ?? '');
  if (!/^\d/.test(text)) return text;
  const word = /\b(?:unit|step|phase|task)\b/i.exec(`${first?.label ?? ''} ${second?.label ?? ''}`);
  return `${word?.[0] ?? ''} ${text}`;
}

function startOf(block: Block, index: number): Start[] {
  if (formOf(block) === null) return [];
  const [, word, number, title = ''] =
    UNIT_START.exec(
      withoutMarkup(block.text.split('\n', 1)[0] ?? '').replace(/^__(.*?)__/, '$1'),
    ) ?? [];
  return word && number ? [{ id: idOf(word, number), title, block, index }] : [];
}

function formOf(block: Block): number | null {
  if (block.kind === 'heading') return 0;
  if (block.checked !== null) return 1;
  if (BOLD_START.test(block.text)) return 2;
  return PLAIN_START.test(block.text) ? PLAIN : null;
}

/** A plan writes its units in one way. Lookalikes in another form only mention them. */
function chooseStarts(all: readonly Start[]): Start[] {
  const byFamily = groupBy(all, ({ id }) => familyOf(id));
  const families = FAMILIES.map((name) => inFirstForm(byFamily.get(name) ?? [])).filter(
    (starts) => starts.length > 0,
  );
  // Steps that count from 1 again in each phase have no ids of their own.
  const distinct = families.find(
    ([first, ...rest]) => first?.id.startsWith('U') || rest.every(({ id }) => id !== first?.id),
  );
  return uniqueBy(distinct ?? families[0] ?? [], ({ id }) => id);
}

function inFirstForm(starts: readonly Start[]): Start[] {
  const form = Math.min(...starts.map(({ block }) => formOf(block) ?? 0));
  return starts.filter(({ block }) => formOf(block) === form);
}

function endsUnit(start: Block, block: Block): boolean {
  if (block.kind === 'heading') return start.kind !== 'heading' || block.depth <= start.depth;
  return start.checked !== null && block.checked !== null && block.depth <= start.depth;
}
