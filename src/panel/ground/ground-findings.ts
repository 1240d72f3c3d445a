import type { SecretMasker } from '../../code/secret-masker.js';
import { linesOf, sideOf, type Change, type ChangedFile } from '../../diff/change.js';
import type { Claim, Location } from '../../findings/finding.js';
import { normaliseCode } from '../../findings/same-defect.js';
import { readFile } from '../../git/tree.js';
import type { Removal } from '../../report/report.js';
import { splitLines } from '../../support/decode-text.js';
import { shorten } from '../../support/words.js';
import type { PersonaAnswer } from '../ask/ask-personas.js';
import type { FindingKind, RawFinding } from '../ask/findings-format.js';
import type { Subject } from '../subject.js';
import { fitFix } from './fit-fix.js';
import { locateQuote, type NumberedLine, type QuoteMatch } from './locate-quote.js';

/** Quotes, a line number, or the rest of the heading under which the file was shown. */
const DECORATION =
  /^[#\s`"']+|[`"']?(?::\d[\d:-]{0,20}|#L\d[\dL-]{0,20}| \([^()]{1,300}\))?[`"']?$/g;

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

interface Place extends QuoteMatch {
  side: 'new' | 'old';
  isChanged: boolean;
  /** The line that a model would have hinted at: removed lines carry no number in the prompt. */
  near: number;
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
      const finding = await maskFinding(adapt?.(raw) ?? raw, masker);
      const result = await ground(finding, { reviewer, reply, shown }, change);
      const { file, title } = finding;
      if (typeof result !== 'string') candidates.push(result);
      else removed.push({ stage: 'ungrounded', reviewer, file, title, reason: result });
    }
  }
  return { candidates, removed };
}

/** The model saw no secret that we recognise, but it may rebuild or invent one. */
async function maskFinding(finding: RawFinding, masker: SecretMasker): Promise<RawFinding> {
  return {
    ...finding,
    file: await masker.mask(finding.file),
    title: await masker.mask(finding.title),
    why: await masker.mask(finding.why),
    quote: await masker.mask(finding.quote),
    fix: finding.fix === null ? null : await masker.mask(finding.fix),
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
  const file = await resolvePath(finding.file, change);
  const changed = findChangedFile(file, change.files);
  const text = await readFile(change.headTree, file);
  if (changed === undefined && text === null) return 'there is no such file';
  if (finding.quote.trim() === '') return 'it quotes no code';

  const found = choosePlace(findPlaces(finding.quote, changed, text), finding.line);
  const place = found ?? placeOfWithdrawn(finding, findChangedFile(file, shown), text);
  if (place === undefined) return 'the quoted code is not in the file';
  const fix = found?.side === 'new' ? fitFix(finding, found) : null;
  return {
    ...locationOf(file, place),
    ...(finding.kind && { kind: finding.kind }),
    severity: finding.severity,
    confidence: finding.confidence,
    title: shorten(finding.title.replace(/\s+/g, ' '), 200),
    why: shorten(finding.why, 2000),
    quote: place.lines.map((line) => line.text).join('\n'),
    fix,
    route: routeFor(finding.route, fix),
    source: 'panel',
    reviewers: [reviewer],
    evidence: [],
    notes: [],
    isPreExisting: finding.pre_existing && !isNewCode(place, changed),
    reply,
  };
}

/** The lines that an answer cites, or null when its quote is not in the file. */
export async function locateCitation(
  { file: name, line, quote }: Pick<RawFinding, 'file' | 'line' | 'quote'>,
  change: Change,
): Promise<Location | null> {
  const file = await resolvePath(name, change);
  const changed = findChangedFile(file, change.files);
  const place = choosePlace(
    findPlaces(quote, changed, await readFile(change.headTree, file)),
    line,
  );
  return place ? locationOf(file, place) : null;
}

function locationOf(file: string, { side, lines }: Place): Location {
  return { file, line: lines[0].number, endLine: lines[0].number + lines.length - 1, side };
}

/** Lines that an earlier push added and this one removed are on neither side. Their gap is. */
function placeOfWithdrawn(
  finding: RawFinding,
  pushed: ChangedFile | undefined,
  text: string | null,
): Place | undefined {
  const removed = choosePlace(findPlaces(finding.quote, pushed, text), finding.line);
  const lines = wholeFile(text, []);
  const line = removed && lines[Math.min(removed.near, lines.length) - 1];
  return line && { ...removed, side: 'new', lines: [line] };
}

/** The file that a model means, however it spelt the path. An invented one stays as it is. */
async function resolvePath(written: string, { files, headTree }: Change): Promise<string> {
  const exact = findChangedFile(written, files)?.path;
  if (exact !== undefined) return exact;
  const paths = await headTree.paths();
  if (paths.includes(written)) return written;
  const name = written.replace(DECORATION, '').replaceAll('\\', '/').replace(/^\.\//, '');
  if (paths.includes(name)) return name;
  const isMeant = ({ path }: ChangedFile): boolean =>
    path.endsWith(`/${name}`) || (/^(?:\w:)?\//.test(name) && name.endsWith(`/${path}`));
  const [only, another] = files.filter(isMeant);
  return findChangedFile(name, files)?.path ?? (only && !another ? only.path : name);
}

function findChangedFile(name: string, files: readonly ChangedFile[]): ChangedFile | undefined {
  const bare = name.replace(/^(?:\.|a|b)?\//, '');
  return (
    files.find((file) => file.path === name) ??
    files.find((file) => file.path === bare) ??
    files.find((file) => file.status === 'renamed' && file.oldPath === name)
  );
}

function findPlaces(quote: string, file: ChangedFile | undefined, text: string | null): Place[] {
  const hunks = file?.hunks ?? [];
  const newSide = hunks.flatMap((hunk) => sideOf(hunk, 'new'));
  const oldSide = hunks.flatMap((hunk) => sideOf(hunk, 'old'));
  const added = new Set(newSide.filter(({ kind }) => kind === 'added').map(({ number }) => number));
  const removed = new Map(
    oldSide.filter(({ kind }) => kind === 'removed').map((line) => [line.number, line.newLine]),
  );
  const inNew = locateQuote(quote, wholeFile(text, newSide)).map((match): Place => {
    const isChanged = match.lines.some(({ number }) => added.has(number));
    return { ...match, side: 'new', isChanged, near: match.lines[0].number };
  });
  // Code that was only moved or edited is found on the new side, where the author can act on it.
  if (inNew.some(({ isChanged }) => isChanged)) return inNew;
  const inOld = locateQuote(quote, oldSide).flatMap((match): Place[] => {
    const near = match.lines.map(({ number }) => removed.get(number)).find(Boolean);
    return near === undefined ? [] : [{ ...match, side: 'old', isChanged: true, near }];
  });
  return [...inNew, ...inOld];
}

/** The hunks' own text wins, because that is what the model saw, masks included. */
function wholeFile(text: string | null, shown: NumberedLine[]): NumberedLine[] {
  if (text === null) return shown;
  const lines = splitLines(text).map((line, index) => ({ number: index + 1, text: line }));
  for (const line of shown) lines[line.number - 1] = line;
  return lines;
}

function choosePlace(places: Place[], hint: number): Place | undefined {
  const distance = ({ near, lines }: Place): number =>
    Math.max(0, near - hint, hint - (near + lines.length - 1));
  return places.sort(
    (first, second) =>
      (hint > 0 ? distance(first) - distance(second) : 0) ||
      Number(second.isChanged) - Number(first.isChanged) ||
      Number(second.isWhole) - Number(first.isWhole),
  )[0];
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

function routeFor(route: RawFinding['route'], fix: string | null): Claim['route'] {
  if (fix !== null) return route ?? 'confirm';
  return route === 'advisory' ? route : 'manual';
}
