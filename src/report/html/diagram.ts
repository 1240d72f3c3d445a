import { shorten } from '../../support/words.js';
import { markup, type Content } from './html.js';

const BOX = { width: 320, height: 50, across: 340, down: 80 };
/** Room on the left for the lines that pass a row. */
const MARGIN = 30;
const LABEL_CHARACTERS = 38;
/** Down to this share of its size a wide diagram shrinks to fit. Beyond that it scrolls. */
const LEAST_SCALE = 0.7;

export interface Box {
  id: string;
  caption: string;
  label: string;
  /** The ids of the boxes that come before it. */
  needs: readonly string[];
}

type PlacedBox = Box & { x: number; y: number };

/** Rows of boxes, top to bottom, with a line from each box to those that need it. */
export function diagram(rows: readonly (readonly Box[])[], description: string): Content {
  const placed = rows.flatMap((boxes, row) =>
    boxes.map((box, column) => ({
      ...box,
      x: MARGIN + column * BOX.across,
      y: 1 + row * BOX.down,
    })),
  );
  if (placed.length < 2) return null;
  const width = Math.max(...placed.map(({ x }) => x)) + BOX.width + 1;
  const height = Math.max(...placed.map(({ y }) => y)) + BOX.height + 1;
  const lines = directNeeds(placed).map(([from, to]) => drawLine(from, to));
  const size = `max-width: ${width}px; min-width: ${Math.round(width * LEAST_SCALE)}px`;
  return markup`<figure><svg role="img" aria-label="${description}" viewBox="0 0 ${width} ${height}" style="${size}">${lines}${placed.map(drawBox)}</svg></figure>`;
}

/** Without the needs that follow from others, whose lines would only tangle the picture. */
function directNeeds(boxes: readonly PlacedBox[]): [from: PlacedBox, to: PlacedBox][] {
  const before = new Map<string, Set<string>>();
  return boxes.flatMap((to) => {
    const implied = to.needs.flatMap((id) => [...(before.get(id) ?? [])]);
    before.set(to.id, new Set([...to.needs, ...implied]));
    return boxes
      .filter(({ id }) => to.needs.includes(id) && !implied.includes(id))
      .map((from): [PlacedBox, PlacedBox] => [from, to]);
  });
}

/** One that passes a row goes round it, or it would seem to come from the box in between. */
function drawLine(from: PlacedBox, to: PlacedBox): Content {
  if (to.y - from.y === BOX.down) {
    const [start, end] = [from.x + BOX.width / 2, to.x + BOX.width / 2];
    return markup`<path d="M${start} ${from.y + BOX.height}v6L${end} ${to.y - 10}v10m-4 -7l4 7l4 -7"/>`;
  }
  const lane = to.x - 14;
  return markup`<path d="M${from.x + 20} ${from.y + BOX.height}v10H${lane}V${to.y + BOX.height / 2}H${to.x}m-7 -4l7 4l-7 4"/>`;
}

function drawBox({ x, y, caption, label }: PlacedBox): Content {
  return markup`<g><title>${label}</title><rect x="${x}" y="${y}" width="${BOX.width}" height="${BOX.height}" rx="6"/>
<text class="soft" x="${x + 10}" y="${y + 20}">${shorten(caption, LABEL_CHARACTERS)}</text><text x="${x + 10}" y="${y + 38}">${shorten(label, LABEL_CHARACTERS)}</text></g>`;
}
