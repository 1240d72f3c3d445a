import type { PhrasingContent } from 'mdast';
import { revealHidden } from '../hidden-characters.js';
import { showableCode } from './code.js';

const ZERO_WIDTH_SPACE = '\u200B';

/** The places where GitHub would find a mention, a reference, a comment or mathematics. */
const LIVE_SPOTS =
  /(?<=@)(?=\S)|(?<=#|gh-|\/(?:issues|pull|discussions)\/)(?=\d)|(?<=<)(?=!--)|(?=\$)/gi;

const ADDRESS = /((?:(?:https?|ftp):\/\/|www\.)(?:[^\s<>]*[^\s<>.,;:!?'")\]])?)/i;

/** GitHub looks for these after it has parsed the Markdown, so a backslash would not stop it. */
export function breakReferences(text: string): string {
  return text.replace(LIVE_SPOTS, ZERO_WIDTH_SPACE);
}

export function isInert(text: string): boolean {
  return !ADDRESS.test(text) && breakReferences(text) === text;
}

/** Keeps text, code and emphasis, with nothing live in them. `source` is what was parsed. */
export function defusePhrasing(nodes: PhrasingContent[], source: string): PhrasingContent[] {
  // Neighbours are joined first, since two harmless halves can make a live whole.
  const joined = joinNeighbours(nodes.flatMap((node) => simplify(node, source)));
  return joinNeighbours(joined.flatMap(setAddressesAsCode)).map((node) => {
    if (node.type === 'text') return { ...node, value: defuseText(node.value) };
    if (node.type === 'inlineCode') {
      return { ...node, value: showableCode(node.value).replaceAll('\n', ' ') };
    }
    return 'children' in node ? { ...node, children: defusePhrasing(node.children, source) } : node;
  });
}

function simplify(node: PhrasingContent, source: string): PhrasingContent[] {
  if (node.type === 'text' || node.type === 'inlineCode') return [node];
  if (node.type !== 'emphasis' && node.type !== 'strong') return [{ type: 'text', value: '\n' }];
  if (source.charAt(node.position?.start.offset ?? 0) !== '_') return [node];
  // In a code review, __proto__ and __init__ are names.
  const value = node.type === 'strong' ? '__' : '_';
  const inner = node.children.flatMap((child) => simplify(child, source));
  return [{ type: 'text', value }, ...inner, { type: 'text', value }];
}

function joinNeighbours(nodes: PhrasingContent[]): PhrasingContent[] {
  const joined: PhrasingContent[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (last?.type === node.type && 'value' in last && 'value' in node) last.value += node.value;
    else joined.push({ ...node });
  }
  return joined;
}

function setAddressesAsCode(node: PhrasingContent): PhrasingContent[] {
  if (node.type !== 'text') return [node];
  return node.value
    .split(ADDRESS)
    .map((value, index) => ({ type: index % 2 === 0 ? 'text' : 'inlineCode', value }) as const)
    .filter(({ value }) => value !== '');
}

function defuseText(text: string): string {
  const spaced = revealHidden(text).replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : ' '));
  return breakReferences(spaced);
}
