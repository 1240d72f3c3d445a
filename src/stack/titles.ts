import { posix } from 'node:path';
import { unique } from '../support/collections.js';
import { foldersAbove } from '../support/paths.js';
import { countOf } from '../support/words.js';
import type { Step } from './by-commits.js';
import { kindOf, leadersOf, prevailing, weightOf, type Group, type Piece } from './piece.js';

const MOST_NAMES = 2;
/** Of the largest file's lines, to be named in a title; of the layer, for a place to be named. */
const LEAST_SHARE = { name: 0.05, place: 2 / 3 };
const NAMELESS = /^(?:index|mod|main|lib|__init__|migration|up|down|route|page)$/;

/** The subject of the commit that made most of the layer. */
export function titleFromCommits(layer: Group, steps: readonly Step[]): string | undefined {
  const members = new Set(layer);
  const shares = steps.map(({ subject, pieces }) => ({
    subject,
    weight: weightOf(pieces.filter((piece) => members.has(piece))),
  }));
  return shares.sort((first, second) => second.weight - first.weight)[0]?.subject;
}

export function titleFromCode(layer: Group): string {
  const kind = kindOf(layer);
  const leaders = leadersOf(layer).toSorted((first, second) => second.lines - first.lines);
  if (kind === 'mechanical')
    return mechanicalTitle(layer.filter(({ mechanism }) => mechanism !== null));
  if (kind === 'dependencies') return `Update the dependencies${placeOf(leaders)}`;
  if (kind === 'migration') return `Migrate the database: ${namesOf(leaders)}`;
  const subject = subjectOf(leaders);
  if (kind === 'tests') return `Test ${subject}`;
  const status = prevailing(leaders, ({ file }) => file.status);
  if (status !== 'added' && status !== 'deleted') return `Update ${subject}`;
  const affected = leaders.filter(({ file }) => file.status === status);
  return `${status === 'added' ? 'Add' : 'Remove'} ${subjectOf(affected)}`;
}

function mechanicalTitle(pieces: Group): string {
  const kind = prevailing(pieces, ({ mechanism }) => mechanism?.kind);
  const alike = pieces.filter(({ mechanism }) => mechanism?.kind === kind);
  const mechanism = alike[0]?.mechanism;
  if (mechanism?.kind === 'replace') return `Replace ${mechanism.from} with ${mechanism.to}`;
  if (kind === 'format') return `Reformat ${countOf(alike.length, 'file')}${placeOf(alike)}`;
  const moved = alike.filter(({ file }) => file.status === 'renamed');
  if (moved.length === 0) return `Update the imports of ${countOf(alike.length, 'file')}`;
  return `Move ${countOf(moved.length, 'file')}${placeOf(moved, 'to')}`;
}

/** The largest file comes first. */
function subjectOf(pieces: Group): string {
  const least = LEAST_SHARE.name * (pieces[0]?.lines ?? 0);
  const notable = pieces.filter(({ lines }) => lines >= least);
  const [names, place] = [namesOf(notable), placeOf(notable)];
  return place === ` in ${names}` ? names : names + place;
}

function namesOf(pieces: Group): string {
  const names = unique(pieces.map(nameOf));
  const shown = names.slice(0, MOST_NAMES);
  return names.length > MOST_NAMES ? `${shown.join(', ')} and more` : shown.join(' and ');
}

function nameOf({ path, role }: Piece): string {
  const name = posix.basename(path);
  if (role === 'config' || role === 'manifest') return name;
  const stem = name.replace(/(?<=.)\..*/, '');
  const folder = posix.basename(posix.dirname(path).replace(/\/src$/, ''));
  return NAMELESS.test(stem) && folder !== '.' ? folder : stem;
}

/** The deepest folder that holds them all, or else where most of them are. */
function placeOf(pieces: Group, preposition = 'in'): string {
  const common = foldersAbove(pieces[0]?.path ?? '').find((folder) =>
    pieces.every(({ path }) => path.startsWith(`${folder}/`)),
  );
  const largest = prevailing(pieces, (piece) => piece.subsystem) ?? '.';
  const within = weightOf(pieces.filter((piece) => piece.subsystem === largest));
  const subsystem = within >= LEAST_SHARE.place * weightOf(pieces) ? largest : '.';
  const place =
    common !== undefined && common.length <= 40 && common.includes('/') ? common : subsystem;
  return place === '.'
    ? ''
    : ` ${preposition} ${place.length > 40 ? posix.basename(place) : place}`;
}
