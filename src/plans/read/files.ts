import { readFields } from './fields.js';
import { blank, lineAt, withoutAsides, withoutCode } from './inline.js';
import type { Block, Entry, PlannedFile } from './plan.js';

type Action = PlannedFile['action'];

export const FILE_LABEL = /^(?:(?:new|affected|changed|modified|target) )?files?\b/i;
/** "Modify: `src/a.ts`" needs no label above it. */
const ACTION_LINE = /^\**(?:create|modify|edit|update|delete)\**:\** `[^`\s]+\/[^`\s]+`/i;
const ACTIONS: [Action, RegExp][] = [
  ['create', /\b(?:creat(?:e|ed)|new|add|generated?)\b/i],
  ['delete', /\b(?:deleted?|removed?|renamed?|moved?)\b/i],
  ['modify', /\b(?:modif(?:y|ied)|edit|update|change|extend|rewrite)\b/i],
  ['read', /\b(?:read|references?|see|verify|check|inspect|review|audit)\b/i],
  ['test', /\btests?\b/i],
];
const NOTE =
  /^\**\s*[(|—–-]+[\s*]*(new|created?|add|modify|modified|edit|update|deleted?|remove)(?: file)?[\s*]*(?:[),;:|—–-]|$)/i;
const LONGEST_CLAUSE = 2000;
const QUOTED_PATH = /`([^`\s]{1,300})`/g;
const BARE_PATH = /(?<=^|[\s,])((?:[\w.@-]+\/)+[\w.-]*\.\w+)(?=$|[\s,;.])/g;

export function readFiles(blocks: readonly Block[]): PlannedFile[] {
  const listed = readFields(blocks, FILE_LABEL).flatMap(({ label, entries }) =>
    entries.flatMap((entry) => filesOf(entry, actionOf(label) ?? 'unstated')),
  );
  const loose = blocks
    .filter(
      ({ text, line }) => ACTION_LINE.test(text) && !listed.some((file) => file.line === line),
    )
    .flatMap((block) => filesOf(block, 'unstated').slice(0, 1));
  return [...listed, ...loose];
}

function filesOf(entry: Entry, usual: Action): PlannedFile[] {
  const words = withoutAsides(withoutCode(entry.text));
  const listed = withoutAsides(entry.text).replace(/\s(?:—|--|–)\s[^;\n]*/g, blank);
  const matches = Array.from(listed.matchAll(entry.text.includes('`') ? QUOTED_PATH : BARE_PATH));
  // The later cells of a row describe the file.
  const named = entry.text.startsWith('|') ? matches.slice(0, 1) : matches;
  return named.flatMap(({ 0: whole, 1: written = '', index }) => {
    const path = written.replace(/^\.\//, '').replace(/(?::[\d,-]+|#.*)$/, '');
    if (!/\/|\.[a-z]\w*$/i.test(path)) return [];
    const before =
      words
        .slice(Math.max(0, index - LONGEST_CLAUSE), index)
        .split(/[;\n]|\.\s/)
        .at(-1) ?? '';
    const note = NOTE.exec(entry.text.slice(index + whole.length));
    const isTarget = /(?:->|→)$/.test(before.trimEnd());
    const action = isTarget ? 'create' : (actionOf(note?.[1] ?? before) ?? usual);
    return [{ path, action, line: lineAt(entry, index) }];
  });
}

function actionOf(words: string): Action | undefined {
  return ACTIONS.find(([, pattern]) => pattern.test(words))?.[0];
}
