import { formatNumber, listSome } from '../../support/words.js';
import {
  describeCheck,
  describeLayerSize,
  reasonsLead,
  stackHeadline,
  type Stack,
  type StackLayer,
} from '../stack.js';
import { joinParagraphs, layoutFor, wrap, type Layout, type TextOptions } from './layout.js';
import { titledList } from './lists.js';
import { plainLine } from './plain-text.js';

const MOST_PATHS = 8;
const MOST_OWNERS = 5;
const MARGIN = '   ';

export function renderStackText(stack: Stack, options: TextOptions): string {
  const layout = layoutFor(options);
  return joinParagraphs([
    [layout.colours.bold(`${stackHeadline(stack)}, bottom first`)],
    ...stack.layers.map((layer, index) => layerLines(layer, index, layout)),
    titledList(reasonsLead(stack), stack.reasons, layout),
    wrap(describeCheck(stack), layout),
  ]);
}

function layerLines(layer: StackLayer, index: number, layout: Layout): string[] {
  const { title, files, why, owners, branch } = layer;
  const facts = [describeLayerSize(layer), listSome(owners, MOST_OWNERS), branch ?? ''];
  const shown = layout.verbose ? files : files.slice(0, MOST_PATHS);
  const hidden = files.length - shown.length;
  return [
    ...wrap(title, layout, `${index + 1}. `).map(layout.colours.bold),
    ...wrap(facts.filter(Boolean).join(' · '), layout, MARGIN),
    ...wrap(why, layout, MARGIN),
    ...[
      ...shown.map(plainLine),
      ...(hidden > 0 ? [`… and ${formatNumber(hidden)} more (--verbose lists them)`] : []),
    ].map((row) => layout.colours.dim(`${MARGIN}  ${row}`)),
  ];
}
