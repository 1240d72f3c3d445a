import { uniqueBy } from '../support/collections.js';
import type { Claim, Location, Place } from './finding.js';
import { placeId } from './identity.js';

type Placed = Location & Pick<Claim, 'places'>;

/** Where else the defect shows. */
export function otherLocations({ places = [], side }: Placed): Location[] {
  return places.map((place) => ({
    file: place.file,
    line: place.line,
    endLine: place.endLine,
    side: place.side ?? side,
  }));
}

/** One finding for each place. The first keeps the id, and the others get ids of their own. */
export function splitPlaces<Some extends Claim & { id: string }>(finding: Some): Some[] {
  if (finding.places === undefined) return [finding];
  const first = { ...finding };
  delete first.places;
  const others = finding.places.map((place, index) => ({
    ...first,
    ...(first.edits && { edits: undefined }),
    ...place,
    id: placeId(finding.id, index),
  }));
  return [first, ...others];
}

/** The leader, with the places of the others. `splitPlaces` is the way back. */
export function withPlaces<Some extends Claim>(leader: Some, others: readonly Claim[]): Some {
  const distinct = uniqueBy([leader, ...others], locationKey).slice(1);
  const places = distinct
    .sort(
      (first, second) => first.file.localeCompare(second.file, 'en') || first.line - second.line,
    )
    .map((other) => ({ ...placeOf(other, leader), ...(other.edits && { edits: other.edits }) }));
  return places.length === 0 ? leader : { ...leader, places };
}

export function locationKey({ file, side, line }: Location): string {
  return [file, side, line].join('\0');
}

function placeOf(other: Claim, leader: Claim): Place {
  const { file, line, endLine, side, quote, title, why, fix, route } = other;
  return {
    ...{ file, line, endLine },
    ...(side !== leader.side && { side }),
    ...(quote !== leader.quote && { quote }),
    // Other code shows the defect in its own way, and is judged by its own words.
    ...(quote !== leader.quote && title !== leader.title && { title, why }),
    ...(fix !== leader.fix && { fix }),
    ...(route !== leader.route && { route }),
  };
}
