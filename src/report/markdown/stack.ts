import { formatNumber, listSome, shorten } from '../../support/words.js';
import {
  describeCheck,
  describeLayerSize,
  reasonsLead,
  stackHeadline,
  type Stack,
  type StackLayer,
} from '../stack.js';
import { fold, joinBlocks } from './blocks.js';
import { codeSpan } from './code.js';
import { flowchart, mermaidText, nearestNeeds } from './mermaid.js';
import { safeLine, tableCell } from './safe-text.js';

const MOST_OWNERS = 3;
const LISTING_BYTES_PER_LAYER = 1500;
const LENGTHS = { title: 100, sentence: 240, owner: 60, label: 60 };

/** The proposal under its own heading. */
export function renderStackMarkdown(stack: Stack): string {
  return `### Conclave · ${stackHeadline(stack)}\n\n${renderStackBody(stack)}\n`;
}

/** The same without the heading, for a section of a comment. Its size does not grow with the change. */
export function renderStackBody(stack: Stack): string {
  return joinBlocks([
    `${reasonsLead(stack)}:`,
    stack.reasons.map((reason) => `- ${safeLine(reason, LENGTHS.sentence)}`).join('\n'),
    layerTable(stack.layers),
    diagram(stack.layers),
    fold('The files of each layer', joinBlocks(stack.layers.map(fileListing))),
    describeCheck(stack),
  ]);
}

function layerTable(layers: readonly StackLayer[]): string {
  const hasOwners = layers.some(({ owners }) => owners.length > 0);
  const rows = [
    ['', 'Layer, bottom first', 'Files', 'Lines', 'Why it stands alone', 'Owners'],
    ['--:', '---', '--:', '--:', '---', '---'],
    ...layers.map((layer, index) => cellsOf(layer, index).map(tableCell)),
  ];
  return rows
    .map((cells) => `| ${(hasOwners ? cells : cells.slice(0, -1)).join(' | ')} |`)
    .join('\n');
}

function cellsOf({ title, files, lines, why, owners }: StackLayer, index: number): string[] {
  // As code, an owner is named without being notified.
  const names = owners.map((owner) => codeSpan(shorten(owner, LENGTHS.owner)));
  return [
    String(index + 1),
    safeLine(title, LENGTHS.title),
    formatNumber(files.length),
    formatNumber(lines),
    safeLine(why, LENGTHS.sentence),
    listSome(names, MOST_OWNERS),
  ];
}

/** Each layer points to those that it needs, or else to the base. */
function diagram(layers: readonly StackLayer[]): string {
  const nodes = layers.map(
    (layer, index) =>
      `layer${index + 1}["${index + 1} · ${mermaidText(layer.title, LENGTHS.label)}<br>${describeLayerSize(layer)}"]`,
  );
  const needsOf = (number: number): number[] => layers[number - 1]?.dependsOn ?? [];
  const arrows = layers.flatMap((layer, index) => {
    const targets = nearestNeeds(layer.dependsOn, needsOf).map(
      (number) => `|needs| layer${number}`,
    );
    return (targets.length > 0 ? targets : [' base']).map((to) => `layer${index + 1} -->${to}`);
  });
  return flowchart('RL', ['base(["base"])', ...nodes, ...arrows]);
}

function fileListing({ files, branch }: StackLayer, index: number): string {
  const rows: string[] = [];
  let room = LISTING_BYTES_PER_LAYER;
  for (const path of files) {
    const row = `- ${codeSpan(path)}`;
    room -= Buffer.byteLength(row);
    if (room < 0) break;
    rows.push(row);
  }
  if (rows.length < files.length)
    rows.push(`- and ${formatNumber(files.length - rows.length)} more`);
  const place = branch === undefined ? '' : `, on ${codeSpan(branch)}`;
  return `**Layer ${index + 1}**${place}\n\n${rows.join('\n')}`;
}
