import { textOf, type Change } from '../../diff/change.js';
import { distinctEdits } from '../../findings/edits.js';
import type { Edit } from '../../findings/finding.js';
import { UNREADABLE, type RawEdit, type RawFinding } from '../ask/findings-format.js';
import { findPlaces, locationOf, openFile, type OpenFile, type Place } from './find-places.js';
import { fitFix } from './fit-fix.js';
import { restoreLines } from './restore-lines.js';

/**
 * Every edit of a finding's fix, tied to real lines. Half a fix breaks the code, so there are none
 * if one cannot be placed. `place` is that of the finding's quote, if the diff or the file has it.
 */
export async function groundFix(
  finding: RawFinding,
  { file, place }: { file: OpenFile; place: Place | undefined },
  change: Change,
): Promise<Edit[]> {
  if (finding.more_edits === UNREADABLE) return [];
  const edits = [ownEdit(finding, file, place)];
  for (const edit of finding.more_edits ?? []) {
    edits.push(furtherEdit(edit, edit.file === '' ? file : await openFile(edit.file, change)));
  }
  if (edits.includes(null)) return [];
  return distinctEdits(edits.flatMap((edit) => edit ?? []));
}

/** Empty where nothing is to change, and null where something is that cannot be placed. */
type Placed = Edit[] | null;

function ownEdit({ quote, fix }: RawFinding, file: OpenFile, place: Place | undefined): Placed {
  if (fix === null) return [];
  if (place === undefined) return null;
  if (place.side === 'new') return editAt(place, { quote, fix }, file);
  if (fix.trim() === '') return [];
  // Here a fix that repeats its quote does change something: it brings the lines back.
  const fitted = fitFix({ file: file.path, quote, fix }, place);
  if (fitted === null) return null;
  const wanted = { ...locationOf(file.path, place), fix: fitted };
  const restored = restoreLines(wanted, file.changed?.hunks ?? [], file.lines);
  return restored && [restored];
}

/** No line number comes with it, so its quote must fit one place only. */
function furtherEdit(edit: RawEdit, file: OpenFile): Placed {
  const places = findPlaces(edit.quote, file).filter(({ side }) => side === 'new');
  const whole = places.filter(({ isWhole }) => isWhole);
  const [only, another] = whole.length > 0 ? whole : places;
  return only && !another ? editAt(only, edit, file) : null;
}

function editAt(place: Place, edit: Omit<RawEdit, 'file'>, { path }: OpenFile): Placed {
  if (edit.fix === edit.quote) return [];
  const fix = fitFix({ ...edit, file: path }, place);
  if (fix === null) return null;
  const { file, line, endLine } = locationOf(path, place);
  const quote = textOf(place.lines);
  return fix === quote ? [] : [{ file, line, endLine, quote, fix }];
}
