import { countOf } from '../../support/words.js';
import { describePaths, describeSettings } from '../provenance.js';
import type { PersonaChoice, TriagePreview } from '../report.js';
import { budgetWarning, describeEstimate, filesWith } from '../wording.js';
import { fold, joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import { CHOICE_TABLE_HEAD, choiceEntry, fileEntries } from './entries.js';
import type { Entry } from './sections.js';

/** Keeps the text within a comment's size. */
const IGNORED_SHOWN = 100;

export function renderTriageMarkdown(preview: TriagePreview): string {
  const { selected, skipped } = preview.triage;
  const ignored = filesWith(preview.files, 'ignored');
  const warning = budgetWarning(preview);
  const blocks = joinBlocks([
    `### Conclave · ${countOf(selected.length, 'reviewer')} would run`,
    `${codeSpan(preview.subject)} · ${countOf(preview.files.length, 'changed file')}`,
    describePaths(preview, codeSpan),
    describeSettings(preview, codeSpan, { isBrief: true }),
    describeEstimate(preview),
    warning === null ? '' : `**${warning}**`,
    choiceTable(selected),
    fold(countOf(skipped.length, 'skipped reviewer'), choiceTable(skipped)),
    fold(
      countOf(ignored.length, 'ignored file'),
      joinEntries(fileEntries(ignored.slice(0, IGNORED_SHOWN))),
    ),
  ]);
  return `${blocks}\n`;
}

function choiceTable(choices: readonly PersonaChoice[]): string {
  if (choices.length === 0) return '';
  return `${CHOICE_TABLE_HEAD}\n${joinEntries(choices.map(choiceEntry))}`;
}

function joinEntries(entries: readonly Entry[]): string {
  return entries.map(({ text }) => text).join('\n');
}
