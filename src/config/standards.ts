import { posix } from 'node:path';
import { LinkFollower } from '../git/follow-links.js';
import type { Tree } from '../git/tree.js';
import { unique } from '../support/collections.js';
import { matchGlobs, type PathMatcher } from '../support/globs.js';
import { shorten } from '../support/words.js';
import type { Settings } from './settings.js';
import { folderGovernedBy, mayLinkToRules, readRule } from './standards-places.js';

const MOST_FILES = 200;
const MOST_IMPORTS_IN_A_FILE = 100;
/** As deep as assistants follow them. */
const IMPORT_DEPTH = 5;
const IMPORT = /(?<=^|[\s(*_])@((?:\\ |[^\s`()<>,;*])+)/g;
const CODE = /^[ \t]*(```|~~~)[^]*?^[ \t]*\1|`[^`\n]*`/gm;
const CREDENTIALS = /(?:^|\/)\.env/i;

/** Written guidance of the repository, and the paths that it governs. */
export interface Guidance {
  source: string;
  text: string;
  governs: PathMatcher;
}

/** A file to read: where it was found, where its text is, and what it may govern. */
interface Lead {
  source: string;
  real: string;
  folder: string;
  importer?: Guidance;
}

/** The standards that govern any of the paths, the nearest first, and then what they import. */
export async function readStandards(tree: Tree, paths: readonly string[]): Promise<Guidance[]> {
  const links = await LinkFollower.open(tree);
  const found: Guidance[] = [];
  let leads = await findStandards(tree, links, paths);
  let room = MOST_FILES;
  for (let depth = 0; depth <= IMPORT_DEPTH && leads.length > 0; depth++) {
    const current = leads.slice(0, room);
    const texts = await tree.read(unique(current.map(({ real }) => real)));
    room -= current.length;
    leads = [];
    for (const lead of current) {
      const rule = readRule(texts.get(lead.real) ?? '', lead.folder);
      const guidance = { ...rule, source: lead.source, governs: (lead.importer ?? rule).governs };
      if (guidance.text === '' || !paths.some(guidance.governs)) continue;
      found.push(guidance);
      leads.push(...(await findImports(guidance, lead, links)));
    }
  }
  return withoutRepeats(found);
}

export function instructionsFrom(settings: Settings): Guidance[] {
  return settings.instructions.map(({ paths, text }) => ({
    source: paths.join(', '),
    text,
    governs: matchGlobs(paths),
  }));
}

/** Shortens the longest texts alone, so that many short rules take no room from a long one. */
export function fitStandards(standards: readonly Guidance[], characters: number): Guidance[] {
  const lengths = standards.map(({ text }) => text.length).sort((first, second) => first - second);
  let [room, longest] = [characters, characters];
  for (const [index, length] of lengths.entries()) {
    longest = Math.floor(room / (lengths.length - index));
    if (length > longest) break;
    room -= length;
  }
  return standards.map((standard) => ({ ...standard, text: shorten(standard.text, longest) }));
}

async function findStandards(
  tree: Tree,
  links: LinkFollower,
  paths: readonly string[],
): Promise<Lead[]> {
  const listed = await tree.paths();
  const linked: string[][] = [];
  for (const path of listed.filter(mayLinkToRules).slice(0, MOST_FILES)) {
    linked.push(await links.filesBelow(path));
  }
  const places = listed
    .concat(linked.flat())
    .flatMap((source) => {
      const folder = folderGovernedBy(source);
      const applies = folder !== null && paths.some((path) => path.startsWith(folder));
      return applies ? [{ source, folder }] : [];
    })
    .sort(
      (first, second) =>
        second.folder.length - first.folder.length || depthOf(first) - depthOf(second),
    );
  const leads: Lead[] = [];
  for (const place of places.slice(0, MOST_FILES)) {
    const real = await links.findFile(place.source);
    if (real !== null && !CREDENTIALS.test(real)) leads.push({ ...place, real });
  }
  return leads;
}

function depthOf({ source }: { source: string }): number {
  return source.split('/').length;
}

/** `@docs/rules.md`, outside code. It starts beside the file, or else at the folder it governs. */
async function findImports(importer: Guidance, lead: Lead, links: LinkFollower): Promise<Lead[]> {
  const mentions = importer.text.replace(CODE, ' ').matchAll(IMPORT);
  const names = Array.from(mentions, ([, name = '']) =>
    name.replaceAll('\\ ', ' ').replace(/#.*|[.:!?"']{1,5}$/, ''),
  );
  const starts = unique([posix.dirname(lead.real), posix.dirname(lead.source), lead.folder]);
  const leads: Lead[] = [];
  for (const name of unique(names).slice(0, MOST_IMPORTS_IN_A_FILE)) {
    let real: string | null = null;
    for (const start of starts) real ??= await links.findFile(posix.join(start, name));
    if (real === null || name.startsWith('/') || CREDENTIALS.test(real)) continue;
    leads.push({ source: real, real, folder: lead.folder, importer });
  }
  return leads;
}

/** Teams often keep one text under several assistants' names. */
function withoutRepeats(standards: readonly Guidance[]): Guidance[] {
  const byText = new Map<string, Guidance>();
  for (const standard of standards) {
    const first = byText.get(standard.text) ?? standard;
    const governs: PathMatcher = (path) => first.governs(path) || standard.governs(path);
    byText.set(standard.text, { ...first, governs });
  }
  return [...byText.values()];
}
