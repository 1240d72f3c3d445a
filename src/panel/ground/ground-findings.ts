import type { SecretMasker } from '../../code/secret-masker.js';
import { linesOf, textOf, type Change, type ChangedFile } from '../../diff/change.js';
import { withEdits } from '../../findings/edits.js';
import type { Claim, Edit, Location } from '../../findings/finding.js';
import { normaliseCode } from '../../findings/same-defect.js';
import type { Removal } from '../../report/report.js';
import { shorten } from '../../support/words.js';
import type { PersonaAnswer } from '../ask/ask-personas.js';
import type { FindingKind, RawEdit, RawFinding } from '../ask/findings-format.js';
import type { Subject } from '../subject.js';
import {
  choosePlace,
  fileAs,
  findPlaces,
  locationOf,
  openFile,
  type OpenFile,
  type Place,
} from './find-places.js';
import { groundFix } from './ground-fix.js';

export interface PanelClaim extends Claim {
  /** Only a finding in a document has one. */
  kind?: FindingKind;
}

/** A persona's finding, tied to real lines. */
export interface Candidate extends PanelClaim {
  isPreExisting: boolean;
  /** Tells one reply from every other, a persona's own repair included. */
  reply: number;
}

export interface Grounded {
  candidates: Candidate[];
  removed: Removal[];
}

/** No quote in the file, no finding. */
export async function groundFindings(
  answers: readonly PersonaAnswer[],
  { change, masker, adapt }: Subject,
): Promise<Grounded> {
  const candidates: Candidate[] = [];
  const removed: Removal[] = [];
  const replies = answers.flatMap(({ persona, batch, replies }) =>
    replies.map((reply) => ({ ...reply, reviewer: persona, shown: batch })),
  );
  for (const [reply, { reviewer, shown, invalid, findings }] of replies.entries()) {
    for (const { file, title, reason } of invalid) {
      const named = { file: await masker.mask(file), title: await masker.mask(title) };
      removed.push({ stage: 'invalid', reviewer, ...named, reason });
    }
    for (const raw of findings) {
      const finding = await maskFinding(adapt?.(raw) ?? raw, raw.file, masker);
      const result = await ground(finding, { reviewer, reply, shown }, change);
      const { file, title } = finding;
      if (typeof result !== 'string') candidates.push(result);
      else removed.push({ stage: 'ungrounded', reviewer, file, title, reason: result });
    }
  }
  return { candidates, removed };
}

/** The model saw no secret that we recognise, but it may rebuild or invent one. */
async function maskFinding(
  finding: RawFinding,
  ownFile: string,
  masker: SecretMasker,
): Promise<RawFinding> {
  const { more_edits: edits } = finding;
  const maskEdit = async ({ file, quote, fix }: RawEdit): Promise<RawEdit> => ({
    file: file === ownFile ? '' : await masker.mask(file),
    quote: await masker.mask(quote),
    fix: await masker.mask(fix),
  });
  return {
    ...finding,
    file: await masker.mask(finding.file),
    title: await masker.mask(finding.title),
    why: await masker.mask(finding.why),
    quote: await masker.mask(finding.quote),
    fix: finding.fix === null ? null : await masker.mask(finding.fix),
    more_edits: Array.isArray(edits) ? await Promise.all(edits.map(maskEdit)) : edits,
  };
}

/** Ties a finding to the lines that it quotes, or says why that is impossible. */
async function ground(
  finding: RawFinding,
  {
    reviewer,
    reply,
    shown = [],
  }: { reviewer: string; reply: number; shown?: readonly ChangedFile[] },
  change: Change,
): Promise<Candidate | string> {
  const file = await openFile(finding.file, change);
  if (file.changed === undefined && file.text === null) return 'there is no such file';
  if (finding.quote.trim() === '') return 'it quotes no code';

  const found = choosePlace(findPlaces(finding.quote, file), finding.line);
  const place = found ?? placeOfWithdrawn(finding, file, shown);
  if (place === undefined) return 'the quoted code is not in the file';
  const edits = await groundFix(finding, { file, place: found }, change);
  const candidate: Candidate = {
    ...locationOf(file.path, place),
    ...(finding.kind && { kind: finding.kind }),
    severity: finding.severity,
    confidence: finding.confidence,
    title: shorten(finding.title.replace(/\s+/g, ' '), 200),
    why: shorten(finding.why, 2000),
    quote: textOf(place.lines),
    fix: null,
    route: routeFor(finding, place, edits),
    source: 'panel',
    reviewers: [reviewer],
    evidence: [],
    notes: [],
    isPreExisting: finding.pre_existing && !isNewCode(place, file.changed),
    reply,
  };
  return withEdits(candidate, edits);
}

/** The lines that an answer cites, or null when its quote is not in the file. */
export async function locateCitation(
  { file: name, line, quote }: Pick<RawFinding, 'file' | 'line' | 'quote'>,
  change: Change,
): Promise<Location | null> {
  const file = await openFile(name, change);
  const place = choosePlace(findPlaces(quote, file), line);
  return place ? locationOf(file.path, place) : null;
}

/** Lines that an earlier push added and this one removed are on neither side. Their gap is. */
function placeOfWithdrawn(
  finding: RawFinding,
  { path, text, lines }: OpenFile,
  pushed: readonly ChangedFile[],
): Place | undefined {
  if (text === null) return undefined;
  const removed = choosePlace(findPlaces(finding.quote, fileAs(path, text, pushed)), finding.line);
  const line = removed && lines[Math.min(removed.near, lines.length) - 1];
  return line && { ...removed, side: 'new', lines: [line] };
}

/** Whatever the model says, a defect in lines that the change writes is not pre-existing. */
function isNewCode(place: Place, file: ChangedFile | undefined): boolean {
  if (file === undefined || !place.isChanged) return false;
  if (place.side === 'old') return true;
  const lines = linesOf(file);
  const removed = lines.filter(({ kind }) => kind === 'removed');
  const moved = new Set(removed.map(({ text }) => normaliseCode(text)));
  const quoted = new Set(place.lines.map(({ number }) => number));
  return lines
    .filter(({ kind, newLine }) => kind === 'added' && quoted.has(newLine))
    .some(({ text }) => !moved.has(normaliseCode(text)));
}

function routeFor({ route, fix }: RawFinding, place: Place, edits: Edit[]): Claim['route'] {
  if (edits.length === 0) return route === 'advisory' ? route : 'manual';
  // Only the author knows whether lines were removed on purpose.
  const restores = place.side === 'old' && Boolean(fix);
  return route === null || (route === 'auto' && restores) ? 'confirm' : route;
}
