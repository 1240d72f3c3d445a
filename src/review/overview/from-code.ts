import { changedLineCount, type ChangedFile } from '../../diff/change.js';
import type { FileRole } from '../../personas/persona.js';
import type { FileRemark, Overview } from '../../report/overview.js';
import { importNeeds } from '../../stack/needs/imports.js';
import { unitsOf } from '../../stack/order.js';
import { readPieces, type Piece } from '../../stack/piece.js';
import type { StackRequest } from '../../stack/request.js';
import { sumOf, uniqueBy } from '../../support/collections.js';
import { countOf, formatNumber } from '../../support/words.js';
import { describeChange, detectSignals } from '../../triage/detect-signals.js';

export const MOST_RISKS = 3;
export const MOST_STEPS = 7;

export type Account = Pick<Overview, 'purpose' | 'risks' | 'readingOrder'>;

/** In the order of reading. */
const ROLE_NOUNS: Readonly<Record<FileRole, string>> = {
  migration: 'migration',
  source: 'source file',
  config: 'configuration file',
  manifest: 'package manifest',
  test: 'test file',
  docs: 'document',
};
const ROLES = Object.keys(ROLE_NOUNS);

/** The signals that mean a risk, the gravest first. */
const RISK_SIGNALS = [
  'migration',
  'risky-path',
  'injection',
  'credentials',
  'high-stakes',
  'deployment',
  'public-interface',
  'changed-signature',
  'dependency-list',
];

/** What paths, imports and triage's signals tell of a change, and its files by importance. */
export async function accountFromCode(
  request: StackRequest,
): Promise<Account & { ranked: ChangedFile[] }> {
  const pieces = (await readPieces(request)).filter(({ isIgnored }) => !isIgnored);
  const rank = ({ role }: Piece): number => ROLES.indexOf(role);
  const ranked = pieces.toSorted(
    (one, other) => rank(one) - rank(other) || other.lines - one.lines,
  );
  const chosen = ranked.slice(0, MOST_STEPS);
  const ordered = unitsOf(chosen, await importNeeds(chosen, request.change)).flat();
  const readable = new Map(request.readable.map((file) => [file.path, file]));
  return {
    purpose: describeSize(ranked, request.change.files),
    risks: findRisks(request.readable),
    readingOrder: ordered.map(({ file }) => ({ file: file.path, why: describeFile(file) })),
    ranked: ranked.flatMap(({ path }) => readable.get(path) ?? []),
  };
}

function describeSize(pieces: readonly Piece[], files: readonly ChangedFile[]): string {
  if (files.length === 0) return 'The change is empty.';
  const counts: [string, number][] = Object.entries(ROLE_NOUNS).map(([role, noun]) => [
    noun,
    pieces.filter((piece) => piece.role === role).length,
  ]);
  counts.push(['ignored file', files.length - pieces.length]);
  const parts = counts
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => countOf(count, noun));
  return `It changes ${parts.join(', ')} (${describeLines(files)}).`;
}

function findRisks(files: readonly ChangedFile[]): FileRemark[] {
  const sightings = detectSignals(describeChange(files, [], []));
  const risks = RISK_SIGNALS.flatMap((name) => {
    const sighting = sightings.get(name);
    const file = sighting?.files[0]?.path;
    return sighting && file !== undefined ? { file, why: sighting.signal.says } : [];
  });
  return uniqueBy(risks, ({ file }) => file).slice(0, MOST_RISKS);
}

function describeFile(file: ChangedFile): string {
  if (file.status === 'modified') return describeLines([file]);
  return `${file.status}, ${countOf(changedLineCount(file), 'line')}`;
}

function describeLines(files: readonly ChangedFile[]): string {
  const added = sumOf(files, ({ additions }) => additions);
  const removed = sumOf(files, ({ deletions }) => deletions);
  return `+${formatNumber(added)} −${formatNumber(removed)}`;
}
