import { languageOf, readImports } from '../../code/imports/read-imports.js';
import type { Change, DiffLine } from '../../diff/change.js';
import { groupBy, unique } from '../../support/collections.js';
import { splitLines } from '../../support/decode-text.js';
import { headLine } from '../head-lines.js';
import type { Rule, RuleHit } from '../rule.js';
import { describeBreaks } from './describe-break.js';
import { findBreaks, type Break, type Comparison } from './find-breaks.js';
import { findImporters } from './find-importers.js';
import { isSuppliedOtherwise } from './is-supplied.js';
import { Snapshot } from './snapshot.js';
import { findSuspects, type Suspect } from './suspects.js';

export const brokenImport: Rule = {
  name: 'broken-import',
  description: 'A module or an export that is deleted or renamed, and still imported.',
  async check(change, { files, covers }) {
    const suspects = await findSuspects(files, change);
    if (suspects.length === 0) return [];
    const importers = await findImporters(suspects, change.headTree, covers);
    if (importers.length === 0) return [];
    const texts = await change.headTree.read(importers);
    const comparison = await compare(change, suspects, importers);
    const breaks: Break[] = [];
    for (const [path, text] of texts) {
      for (const imported of readImports(path, text)) {
        breaks.push(...(await findBreaks(path, imported, comparison)));
      }
    }
    return report(breaks, change, texts);
  },
};

async function compare(
  { baseTree, headTree }: Change,
  suspects: readonly Suspect[],
  importers: readonly string[],
): Promise<Comparison> {
  const languages = unique(importers.flatMap((path) => languageOf(path) ?? []));
  const [base, head] = await Promise.all([
    Snapshot.load(baseTree, languages),
    Snapshot.load(headTree, languages),
  ]);
  const losses = suspects.flatMap(({ file: { path }, names }) =>
    names.map((name) => ({ name, path })),
  );
  return {
    base,
    head,
    oldPaths: new Map(suspects.map(({ file }) => [file.path, file.oldPath])),
    losses: groupBy(losses, ({ name }) => name),
  };
}

async function report(
  breaks: readonly Break[],
  change: Change,
  texts: ReadonlyMap<string, string>,
): Promise<RuleHit[]> {
  const importingLine = ({ importer, imported: { line } }: Break): DiffLine =>
    headLine(splitLines(texts.get(importer) ?? '')[line - 1] ?? '', line);
  const hits: RuleHit[] = [];
  const groups = groupBy(breaks, ({ target, name }) => `${target}\0${name ?? ''}`);
  for (const [first, ...others] of groups.values()) {
    if (first === undefined || (await isSuppliedOtherwise(first, change))) continue;
    hits.push(describeBreaks([first, ...others], change.files, importingLine));
  }
  return hits;
}
