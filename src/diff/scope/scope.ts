import type { Settings } from '../../config/settings.js';
import { readAttributes, type Attributes } from '../../git/attributes.js';
import { readFile, type Tree } from '../../git/tree.js';
import { splitLines } from '../../support/decode-text.js';
import { judgeByGlobs } from '../../support/globs.js';
import { extensionOf } from '../../support/paths.js';
import { withHunks, type Change, type ChangedFile, type DiffLine, type Hunk } from '../change.js';
import { isAsset, isBehaviour, isCode, isData, mayBeCode, roleOf } from '../file-role.js';
import type { Coverage } from './coverage.js';
import { guessByLines, guessByPath, hasGeneratedHeader, isWorkflow } from './guess-origin.js';
import { ignored, judgeReference, judgeUnreadable, unreviewed } from './stand-ins.js';

export interface Scope {
  /** The files that personas read. */
  readable: ChangedFile[];
  /** Every other file, and why. */
  setAside: Map<string, Coverage>;
}

interface Sorting {
  change: Change;
  attributes: Attributes;
  settingOn: ReturnType<typeof judgeByGlobs>;
  /** The files whose header in the base says that they are generated. */
  wereGenerated: ReadonlySet<ChangedFile>;
}

/** Sorts the changed files into those that personas read and those that they do not. */
export async function scopeChange(
  change: Change,
  settings: Settings,
  trusted: Tree,
): Promise<Scope> {
  const places = {
    attributes: await readAttributes(trusted),
    settingOn: judgeByGlobs(settings.ignore),
  };
  const sorting = { ...places, change, wereGenerated: await withGeneratedHeader(change, places) };
  const scope: Scope = { readable: [], setAside: new Map() };
  for (const file of change.files) {
    const sorted = await sortFile(file, sorting);
    if ('coverage' in sorted) scope.setAside.set(file.path, sorted);
    else scope.readable.push(sorted);
  }
  return scope;
}

type Places = Pick<Sorting, 'attributes' | 'settingOn'>;

/** What the personas read of a file, or why they read nothing. */
async function sortFile(changed: ChangedFile, sorting: Sorting): Promise<ChangedFile | Coverage> {
  const { change, settingOn } = sorting;
  const excuse = excuseOf(changed, sorting);
  if (excuse !== null) return ignored(excuse);
  const isRead = (path: string): boolean => reasonByPlace(path, sorting) === null && !isInert(path);
  const file = comesAlive(changed, isRead) ? await asNew(changed, change.headTree) : changed;
  if ('coverage' in file) return file;

  const isWanted = settingOn(file.path) === 'taken-back';
  const obstacle = judgeReference(file, change.files, isRead) ?? judgeUnreadable(file, isWanted);
  if (obstacle !== null) return obstacle;
  if (file.hunks.length === 0) return ignored(reasonWithoutLines(file));
  const isDrawing = extensionOf(file.path) === 'svg' && file.status !== 'added';
  const whole = isDrawing ? await readFile(change.headTree, file.path) : null;
  const guess = isWanted ? null : guessByLines(file, whole ?? '');
  return guess === null ? withoutOutputs(file) : ignored(guess);
}

function excuseOf(file: ChangedFile, sorting: Sorting): string | null {
  const reason = reasonByPlace(file.path, sorting);
  if (reason === null) {
    return sorting.wereGenerated.has(file) && !dropsHeader(file)
      ? 'generated, as its header says'
      : null;
  }
  // Moving a file to a place that only looks foreign does not excuse what is written on the way.
  const isCarriedOff = file.hunks.length > 0 && reasonByPlace(file.oldPath, sorting) === null;
  return isCarriedOff && sorting.settingOn(file.path) === undefined ? null : reason;
}

/** A `!` in the settings outranks every guess. */
function reasonByPlace(path: string, { settingOn, attributes }: Places): string | null {
  const setting = settingOn(path);
  if (setting === undefined) return guessByPath(path, attributes);
  return setting === 'matched' ? 'ignored in the settings' : null;
}

/** Only the base's header counts: a change cannot excuse a file from review by adding one. */
async function withGeneratedHeader(change: Change, places: Places): Promise<Set<ChangedFile>> {
  const candidates = change.files.filter(
    ({ path, status, kind }) =>
      status !== 'added' &&
      kind !== 'symlink' &&
      kind !== 'submodule' &&
      isCode(path) &&
      places.settingOn(path) === undefined &&
      places.attributes.isSet(path, 'linguist-generated') !== false &&
      reasonByPlace(path, places) === null,
  );
  const texts = await change.baseTree.read(candidates.map((file) => file.oldPath));
  return new Set(candidates.filter((file) => hasGeneratedHeader(texts.get(file.oldPath) ?? '')));
}

/** Whoever takes the header away means to edit the file by hand. */
function dropsHeader({ hunks, status }: ChangedFile): boolean {
  const lines = hunks[0]?.lines ?? [];
  const says = (side: DiffLine['kind']): boolean =>
    lines.some(({ kind, text }) => kind === side && hasGeneratedHeader(text));
  return status !== 'deleted' && says('removed') && !says('added');
}

function isInert(path: string): boolean {
  return isAsset(path) || isData(path);
}

/** No review has read such a file as code, however few of its lines the move changes. */
function comesAlive(
  { path, oldPath, kind }: ChangedFile,
  isRead: (path: string) => boolean,
): boolean {
  if (path === oldPath || kind !== 'text' || !isRead(path)) return false;
  const wasOther = extensionOf(oldPath) !== '' || roleOf(oldPath) === 'docs';
  const becomesCode = wasOther && !isBehaviour(oldPath) && isBehaviour(path);
  const becomesWorkflow = isWorkflow(path) && !isWorkflow(oldPath);
  return !isRead(oldPath) || becomesCode || becomesWorkflow;
}

async function asNew(file: ChangedFile, head: Tree): Promise<ChangedFile | Coverage> {
  const text = await readFile(head, file.path);
  if (text === null) {
    return mayBeCode(file.path)
      ? unreviewed('it was moved from where no review reads, and its text is not at hand')
      : file;
  }
  const lines = splitLines(text).map((line, index): DiffLine => ({
    kind: 'added',
    text: line,
    oldLine: 1,
    newLine: index + 1,
  }));
  return withHunks(file, lines.length > 0 ? [{ lines }] : []);
}

function reasonWithoutLines({ status, oldPath, modeChange }: ChangedFile): string {
  if (status === 'renamed' || status === 'copied') return `${status} from ${oldPath}, unchanged`;
  if (modeChange !== null) return `mode changed from ${modeChange.from} to ${modeChange.to}`;
  return status === 'modified' ? 'no line changed' : 'empty file';
}

function withoutOutputs(file: ChangedFile): ChangedFile | Coverage {
  if (!file.hunks.some(({ lines }) => lines.some(({ isOutput }) => isOutput))) return file;
  const hunks = file.hunks
    .map((hunk): Hunk => ({ lines: hunk.lines.filter(({ isOutput }) => !isOutput) }))
    .filter(({ lines }) => lines.some(({ kind }) => kind !== 'context'));
  if (hunks.length === 0) return ignored("only the notebook's outputs changed");
  return withHunks(file, hunks);
}
