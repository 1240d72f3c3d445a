import { createHash } from 'node:crypto';
import type { Secret } from '../code/find-secrets.js';
import { MASK, type SecretMasker } from '../code/secret-masker.js';
import type { SearchHit, SearchQuery, SearchResult } from '../git/search.js';
import type { Tree } from '../git/tree.js';
import { groupBy } from '../support/collections.js';
import { linesOf, type Change, type ChangedFile, type DiffLine } from './change.js';

/** A secret on lines that the change adds. */
export interface AddedSecret {
  file: string;
  line: number;
  kind: string;
  fingerprint: string;
}

/** A change from which no secret can be read, whether through its hunks, its text or its trees. */
export interface MaskedChange extends Change {
  secrets: AddedSecret[];
}

interface FileScan {
  file: ChangedFile;
  /** The lines that were scanned, and their masked texts joined by line ends. */
  lines: DiffLine[];
  masked: string;
  secrets: AddedSecret[];
}

export async function maskChange(change: Change, masker: SecretMasker): Promise<MaskedChange> {
  const scans: FileScan[] = [];
  for (const file of change.files) scans.push(await scanFile(file, masker));
  const commits = [];
  for (const { sha, message } of change.commits) {
    commits.push({ sha, message: await masker.mask(message) });
  }
  const title = await masker.mask(change.title);
  const description = await masker.mask(change.description);
  // Known values are masked last, so that a later text's secret is gone from earlier texts too.
  return {
    ...change,
    title: masker.maskKnown(title),
    description,
    commits: commits.map(({ sha, message }) => ({ sha, message: masker.maskKnown(message) })),
    files: scans.map(({ file, lines, masked }) => withTexts(file, lines, masker.maskKnown(masked))),
    baseTree: maskTree(change.baseTree, masker),
    headTree: maskTree(change.headTree, masker),
    secrets: scans.flatMap((scan) => scan.secrets),
  };
}

/** For changed files that belong to no `Change`. */
export async function maskFiles(
  files: readonly ChangedFile[],
  masker: SecretMasker,
): Promise<ChangedFile[]> {
  const scans: FileScan[] = [];
  for (const file of files) scans.push(await scanFile(file, masker));
  return scans.map(({ file, lines, masked }) => withTexts(file, lines, masker.maskKnown(masked)));
}

export function maskTree(tree: Tree, masker: SecretMasker): Tree {
  const masked = new Map<string, string>();
  return {
    paths: () => tree.paths(),
    async read(paths) {
      const texts = await tree.read(paths);
      for (const [path, text] of texts) {
        if (!masked.has(path)) masked.set(path, await masker.mask(text, path));
        texts.set(path, masked.get(path) ?? '');
      }
      return texts;
    },
    search: async (query) => maskHits(await tree.search(query), query, masker),
  };
}

/** A hit inside a secret is dropped, or repeated searches would spell the secret out. */
async function maskHits(
  { hits, isComplete }: SearchResult,
  { terms }: SearchQuery,
  masker: SecretMasker,
): Promise<SearchResult> {
  const kept: SearchHit[] = [];
  for (const [path, inFile] of groupBy(hits, (hit) => hit.path)) {
    const texts = (await masker.mask(inFile.map(({ text }) => text).join('\n'), path)).split('\n');
    for (const [index, hit] of inFile.entries()) {
      const text = texts[index] ?? '';
      const visible = text.replaceAll(MASK, '\n').toLowerCase();
      const isShown =
        text === hit.text || terms.some((term) => visible.includes(term.toLowerCase()));
      if (isShown) kept.push({ ...hit, text });
    }
  }
  return { hits: kept, isComplete };
}

/** One side after the other: where a key is replaced, the hunk's own order mixes two keys. */
async function scanFile(file: ChangedFile, masker: SecretMasker): Promise<FileScan> {
  const shown = linesOf(file);
  const oldSide = file.deletions > 0 ? shown.filter(({ kind }) => kind !== 'added') : [];
  const lines = [...shown.filter(({ kind }) => kind !== 'removed'), ...oldSide];
  const text = lines.map((line) => line.text).join('\n');
  const { masked, secrets } = await masker.scan(text, file.path);
  return { file, lines, masked, secrets: locateAdded(file.path, lines, text, secrets) };
}

function locateAdded(
  file: string,
  lines: DiffLine[],
  text: string,
  secrets: Secret[],
): AddedSecret[] {
  const waiting = secrets.filter((secret) => secret.isCertain).reverse();
  const found: AddedSecret[] = [];
  let start = 0;
  for (const line of lines) {
    while ((waiting.at(-1)?.end ?? Infinity) <= start) waiting.pop();
    start += line.text.length + 1;
    const secret = waiting.at(-1);
    if (secret !== undefined && secret.start < start && line.kind === 'added') {
      const fingerprint = fingerprintOf(text.slice(secret.start, secret.end));
      found.push({ file, line: line.newLine, kind: secret.kind, fingerprint });
      waiting.pop();
    }
  }
  return found;
}

/** Twelve bits: enough to tell one secret from the next, and too few to confirm a guess. */
function fingerprintOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex').slice(0, 3);
}

function withTexts(file: ChangedFile, scanned: DiffLine[], masked: string): ChangedFile {
  const texts = masked.split('\n');
  const replacements = new Map<DiffLine, DiffLine>();
  for (const [index, line] of scanned.entries()) {
    const text = texts[index] ?? '';
    if (text !== line.text && !replacements.has(line)) replacements.set(line, { ...line, text });
  }
  const hunks = file.hunks.map((hunk) => ({
    lines: hunk.lines.map((line) => replacements.get(line) ?? line),
  }));
  return { ...file, hunks };
}
