import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';

const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

function withDescendants(node: Nodes): Nodes[] {
  return [node, ...('children' in node ? node.children.flatMap(withDescendants) : [])];
}

function nodesOf(path: string): Nodes[] {
  const options = { extensions: [gfm()], mdastExtensions: gfmFromMarkdown() };
  return withDescendants(fromMarkdown(readFileSync(path, 'utf8'), options));
}

/** As GitHub spells them. The check of plans is looser, and would pass links that fail there. */
function anchorsOf(nodes: readonly Nodes[]): Set<string> {
  const anchors = new Set<string>();
  for (const heading of nodes.filter(({ type }) => type === 'heading')) {
    const name = withDescendants(heading)
      .map((node) => (node.type === 'text' || node.type === 'inlineCode' ? node.value : ''))
      .join('')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = name;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${name}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** One message for each relative link or image of these pages that leads to no file or heading. */
export function brokenLinks(pages: readonly string[]): string[] {
  const parsed = new Map<string, Nodes[]>();
  const parse = (path: string): Nodes[] => {
    if (!parsed.has(path)) parsed.set(path, nodesOf(path));
    return parsed.get(path)!;
  };
  return pages.flatMap((page) =>
    parse(resolve(page)).flatMap((node) => {
      if (!('url' in node) || ABSOLUTE.test(node.url)) return [];
      const [file, anchor] = node.url.split('#').map(decodeURIComponent);
      const target = file ? resolve(dirname(page), file) : resolve(page);
      const link = `${page}:${node.position?.start.line}: ${node.url}`;
      if (!existsSync(target)) return [`${link} leads to no file.`];
      if (!anchor || !target.endsWith('.md') || anchorsOf(parse(target)).has(anchor)) return [];
      return [`${link} leads to no heading.`];
    }),
  );
}
