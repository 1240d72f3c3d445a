import { shorten } from '../../support/words.js';
import { markup, type Content } from './html.js';

const BOX = { width: 200, height: 50, across: 240, down: 64 };
const LABEL_CHARACTERS = 24;

export interface Box {
  id: string;
  caption: string;
  label: string;
  /** The ids of the boxes that come before it. */
  needs: readonly string[];
}

/** Columns of boxes, left to right, with a line from each box to those that need it. */
export function diagram(columns: readonly (readonly Box[])[], description: string): Content {
  const placed = columns.flatMap((boxes, column) =>
    boxes.map((box, row) => ({ ...box, x: 1 + column * BOX.across, y: 1 + row * BOX.down })),
  );
  if (placed.length < 2) return null;
  const width = (columns.length - 1) * BOX.across + BOX.width + 2;
  const height = Math.max(...placed.map(({ y }) => y)) + BOX.height + 1;
  const middle = BOX.height / 2;
  const lines = placed.flatMap((to) =>
    placed
      .filter(({ id }) => to.needs.includes(id))
      .map(({ x, y }) => {
        const [start, bend] = [x + BOX.width, (x + BOX.width + to.x) / 2];
        return markup`<path d="M${start} ${y + middle}C${bend} ${y + middle} ${bend} ${to.y + middle} ${to.x} ${to.y + middle}m-7 -4l7 4l-7 4"/>`;
      }),
  );
  const boxes = placed.map(
    ({
      x,
      y,
      caption,
      label,
    }) => markup`<g><title>${label}</title><rect x="${x}" y="${y}" width="${BOX.width}" height="${BOX.height}" rx="6"/>
<text class="soft" x="${x + 10}" y="${y + 20}">${shorten(caption, LABEL_CHARACTERS)}</text><text x="${x + 10}" y="${y + 38}">${shorten(label, LABEL_CHARACTERS)}</text></g>`,
  );
  return markup`<figure><svg role="img" aria-label="${description}" width="${width}" height="${height}">${lines}${boxes}</svg></figure>`;
}
