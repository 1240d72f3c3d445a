import { groupBy } from '../../support/collections.js';
import { readEntries } from './fields.js';
import { readFiles } from './files.js';
import { blank, plainText, withoutAsides, withoutCode } from './inline.js';
import type { Block, Entry, Reference, Unit } from './plan.js';
import { familyOf, idOf, readReferences, REQUIREMENT_WORD, UNIT_WORD } from './references.js';

const UNIT_START = new RegExp(
  String.raw`^(?:\[[ x]\] )?(?:implementation )?(${UNIT_WORD}) ?(\d{1,4}(?:\.\d{1,2})?[a-z]?)(?:$|[.:)]?\s[\s:—–-]*(.*)|[.:]$)`,
  'i',
);
/** A phase groups the finer kinds, where a plan has both. */
const FAMILIES = ['U', 'Task ', 'T', 'Step ', 'Phase '];
const NO_DEPENDENCY = /^\W*(?:none|no|nothing|n\/a|independent)\b/i;
const NOT_A_NEED =
  /(?<=^|[.;,\n])[^.;,\n]*\b(?:parallel|independent|pairs?|alongside|before|blocks|not|no|together|but|land with)\b[^.;\n]*/gi;

interface Start {
  id: string;
  title: string;
  block: Block;
  index: number;
}

export function readUnits(blocks: readonly Block[], lineCount: number): Unit[] {
  const starts = chooseStarts(blocks.flatMap(startOf));
  return starts.map((start, position) => {
    const rest = blocks.slice(start.index + 1, starts[position + 1]?.index);
    const end = rest.findIndex((block) => endsUnit(start.block, block));
    const body = end === -1 ? rest : rest.slice(0, end);
    const endLine = (blocks[start.index + body.length + 1]?.line ?? lineCount + 1) - 1;
    const { id, title, block } = start;
    return {
      id,
      title,
      line: block.line,
      endLine,
      isDone:
        block.checked === true || /^\[x\]|✅|[—–(-] ?(?:completed?|done)\W*$/i.test(block.text),
      files: readFiles(body),
      dependencies: dependenciesOf(start, body, starts.slice(0, position)),
      requirements: readEntries(body, /^(?:requirements?|covers|serves|implements)\b/i).flatMap(
        (entry) => readReferences(entry, REQUIREMENT_WORD),
      ),
      tests: readEntries(body, /^test(?:s|ing)?\b/i),
      verification: readEntries(body, /^(?:verif|validat|acceptance|done when|exit crit|success)/i),
    };
  });
}

function startOf(block: Block, index: number): Start[] {
  if (formOf(block) === null) return [];
  const [, word, number, title = ''] =
    UNIT_START.exec(plainText(block.text.split('\n', 1)[0] ?? '')) ?? [];
  return word && number ? [{ id: idOf(word, number), title, block, index }] : [];
}

function formOf(block: Block): number | null {
  if (block.kind === 'heading') return 0;
  if (block.checked !== null) return 1;
  return block.text.startsWith('**') ? 2 : null;
}

/** A plan writes its units in one way. Lookalikes in another form only mention them. */
function chooseStarts(all: readonly Start[]): Start[] {
  const families = groupBy(all, ({ id }) => familyOf(id));
  const family = FAMILIES.map((name) => families.get(name)).find(Boolean) ?? [];
  const form = Math.min(...family.map(({ block }) => formOf(block) ?? 0));
  const chosen = family.filter(({ block }) => formOf(block) === form);
  const byId = groupBy(chosen, ({ id }) => id);
  return chosen.filter((start) => byId.get(start.id)?.[0] === start);
}

function endsUnit(start: Block, block: Block): boolean {
  if (block.kind === 'heading') return start.kind !== 'heading' || block.depth <= start.depth;
  return start.checked !== null && block.checked !== null && block.depth <= start.depth;
}

function dependenciesOf(start: Start, body: readonly Block[], earlier: Start[]): Reference[] {
  const inTitle = /\bdepends on ([^)\n]*)/i.exec(start.title)?.[1];
  const entries = readEntries(body, /^(?:dependenc|depends|prerequisite|blocked by|after$)/i);
  if (inTitle) entries.push({ ...start.block, text: inTitle });
  return entries.flatMap((entry) => needsOf(entry, start.id, earlier));
}

function needsOf(entry: Entry, id: string, earlier: readonly Start[]): Reference[] {
  if (NO_DEPENDENCY.test(entry.text)) return [];
  const text = withoutAsides(withoutCode(entry.text))
    .replace(/(?:\s(?:—|--)\s|\.\s|\b(?:because|since|so)\b)[^]*/i, blank)
    .replace(NOT_A_NEED, blank);
  if (/\ball (?:the )?(?:previous|prior|preceding|earlier|above)\b/i.test(text)) {
    return earlier.map((other) => ({ id: other.id, line: entry.line }));
  }
  return readReferences({ ...entry, text }, UNIT_WORD).filter(
    (reference) => familyOf(reference.id) === familyOf(id),
  );
}
