import type { ChangedFile, DiffLine } from '../../diff/change.js';
import type { Tree } from '../../git/tree.js';
import { addsMatch, readHeadLines } from '../head-lines.js';
import { isSample } from '../samples.js';
import { ancestorsOf, childOf, readEntries, valueOf, type Entry } from './yaml-entries.js';

export interface Workflow {
  path: string;
  entries: Entry[];
  /** The events that start it, each with the line that names it. */
  triggers: Map<string, DiffLine>;
}

const WORKFLOW = /^\.github\/workflows\/[^/]+\.ya?ml$|(?:^|\/)action\.ya?ml$/i;
/** A condition on who started the run or where its code is from. */
const GUARD =
  /author_association|\bactor\b|\.login\b|\blabels?\b|head\.repo\b|head_repository|\bmerged\b|\b(?:needs|steps)\./i;
const CHECKS_AUTHOR = /permission|authoriz|membership|collaborator|author_association/i;

/** The workflows and composite actions to which the change adds a line with the clue. */
export async function readWorkflows(
  files: readonly ChangedFile[],
  head: Tree,
  clue: RegExp,
): Promise<Workflow[]> {
  const suspects = files.filter(
    (file) => WORKFLOW.test(file.path) && !isSample(file.path) && addsMatch(file, clue),
  );
  return (await readHeadLines(suspects, head)).map(({ file, runs }) => {
    const entries = runs.flatMap(readEntries);
    return { path: file.path, entries, triggers: triggersOf(entries) };
  });
}

/** Whether something may keep a stranger from reaching this entry's step. */
export function mayBeGuarded(entry: Entry, { entries }: Workflow): boolean {
  const hasCondition = ancestorsOf(entry).some(
    (owner) =>
      GUARD.test(valueOf(childOf(owner, 'if'))) ||
      (childOf(owner, 'environment') ?? childOf(owner, 'needs')) !== undefined,
  );
  const earlier = entries.slice(0, entries.indexOf(entry));
  return hasCondition || earlier.some((each) => CHECKS_AUTHOR.test(valueOf(each)));
}

function triggersOf(entries: readonly Entry[]): Map<string, DiffLine> {
  const on = entries.find(({ key, parent }) => key === 'on' && parent === null);
  const named = [...(on ? [on] : []), ...(on?.children ?? [])].flatMap(({ key, lines, values }) =>
    lines.flatMap((line, index) =>
      (`${key} ${values[index] ?? ''}`.match(/\w+/g) ?? []).map((name) => [name, line] as const),
    ),
  );
  return new Map(named);
}
