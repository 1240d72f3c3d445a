import { posix } from 'node:path';
import { lineAt, ownWords, withoutMarkup } from '../read/inline.js';
import type { Plan } from '../read/plan.js';
import { isLiteralPath, knownPaths, type KnownPaths } from './known-paths.js';
import type { CheckContext, Problem } from './problem.js';

const LINK = /\]\(([^()\s<>]{1,500})\s*\)|^(\[[^\]^\n]{1,100}\]): (\S+)$/gm;
const HOME_FOLDER = /^\/(?:Users|home)\/[^/]+\/[^/]+\//;

interface Link {
  target: string;
  line: number;
}

export async function brokenLinks(plan: Plan, { tree }: CheckContext): Promise<Problem[]> {
  const known = await knownPaths(tree);
  const links = linksOf(plan);
  const personal = links.filter(({ target }) => HOME_FOLDER.test(target));
  const problems = personal
    .slice(0, 1)
    .map(({ line }) =>
      broken(
        line,
        `Links lead into somebody's home folder`,
        `Nobody else can follow them (${personal.length} in all). Make them relative.`,
      ),
    );
  for (const { target, line } of links.filter((link) => !personal.includes(link))) {
    const [file = '', anchor = ''] = target.split('#').map(decode);
    const path = file === '' ? plan.path : resolve(plan, file, known);
    if (path === null) {
      problems.push(broken(line, `The link to ${file} leads nowhere`, 'No such file exists.'));
    } else if (anchor !== '' && !/^L\d/.test(anchor) && (file === '' || /\.md$/i.test(path))) {
      const text = file === '' ? plan.text : (await tree.read([path])).get(path);
      if (text === undefined || hasAnchor(text, anchor)) continue;
      problems.push(
        broken(line, `The anchor #${anchor} leads nowhere`, `No heading of ${path} has it.`),
      );
    }
  }
  return problems;
}

/** The file that a link means, or null when it is certain that there is none. */
export function resolve(plan: Plan, file: string, known: KnownPaths): string | null {
  const written = file.replace(/\?.*|:[\d-]+$/, '');
  const candidates = [posix.join(posix.dirname(plan.path), written), posix.join('.', written)].map(
    (path) => path.replace(/\/$/, ''),
  );
  const planned = [plan, ...plan.units]
    .flatMap(({ files }) => files)
    .filter(({ action }) => action !== 'modify');
  const found = candidates.find(
    (path) => known.all.has(path) || planned.some((other) => other.path === path),
  );
  const [nearby = ''] = candidates;
  // A site's page is built from a file of another name, or lies in another repository.
  const isPage = /^\/.*\.html?$/.test(written);
  const isUnknowable =
    isPage ||
    candidates.some(known.isUntracked) ||
    known.all.size === 0 ||
    !isLiteralPath(nearby) ||
    !/\.\w+$/.test(nearby);
  return found ?? (isUnknowable ? nearby : null);
}

function linksOf(plan: Plan): Link[] {
  // A definition that nothing uses is no link: templates leave many behind.
  const isUsed = (label: string): boolean => plan.text.split(label, 3).length > 2;
  const links = plan.blocks
    .filter(({ text }) => /\][(:]/.test(text))
    .flatMap((block) =>
      Array.from(ownWords(block.text).matchAll(LINK))
        .filter(([, , label]) => label === undefined || isUsed(label))
        .map((match) => ({ target: match[1] ?? match[3] ?? '', line: lineAt(block, match.index) })),
    );
  const { source } = plan;
  if (source && /^\S+\/\S+\.md$/i.test(source.text)) {
    links.push({ target: source.text, line: source.line });
  }
  return links.filter(({ target }) => !/^(?:[a-z][\w+.-]*:|\/\/|~)/i.test(target));
}

/** Hosts differ in how they spell an anchor, so only letters and digits are compared. */
function hasAnchor(text: string, anchor: string): boolean {
  const letters = (words: string): string => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const wanted = [anchor, anchor.replace(/-\d+$/, '')].map(letters);
  const names = text.matchAll(
    /^ *#+ (.*)|^(.+)\r?\n[=-]{3}|(?:\b(?:id|name)=["']?|\{#)([^"'}>\n]+)/gm,
  );
  return (
    /^(?:top)?$/.test(letters(anchor)) ||
    Array.from(names).some(
      (match) =>
        wanted.includes(
          letters(withoutMarkup(match[1] ?? match[2] ?? match[3] ?? '').replace(/\{#.*/, '')),
        ) || match[0].includes(`{#${anchor}}`),
    )
  );
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function broken(line: number, title: string, why: string): Problem {
  return { check: 'broken-link', severity: 'P2', line, title, why };
}
