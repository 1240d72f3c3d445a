import { credentialFormOf } from '../code/credential-files.js';
import type { Secret } from '../code/find-secrets.js';
import { MASK, type SecretMasker } from '../code/secret-masker.js';
import type { SearchHit, SearchQuery, SearchResult } from '../git/search.js';
import type { Tree } from '../git/tree.js';
import { groupBy, unique } from '../support/collections.js';
import { digest } from '../support/digest.js';
import { linesOf, textOf, type Change, type ChangedFile, type DiffLine } from './change.js';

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

type MaskFile = (text: string, path: string) => Promise<string>;

interface FileScan {
  file: ChangedFile;
  /** The lines that were scanned, and their masked texts joined by line ends. */
  lines: DiffLine[];
  masked: string;
  /** Each with the whole digest of its value in place of a fingerprint. */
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
    headTree: maskTree(change.headTree, masker, change.files),
    secrets: withFingerprints(scans.flatMap((scan) => scan.secrets)),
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

/** `files` are those of the change that led to the tree. */
export function maskTree(
  tree: Tree,
  masker: SecretMasker,
  files: readonly ChangedFile[] = [],
): Tree {
  const maskingPaths = new Map(files.map((file) => [file.path, maskingPathOf(file)]));
  const mask: MaskFile = (text, path) => masker.mask(text, maskingPaths.get(path) ?? path);
  const masked = new Map<string, string>();
  return {
    paths: () => tree.paths(),
    ...(tree.readLinks && { readLinks: tree.readLinks.bind(tree) }),
    async read(paths, maxCharacters) {
      const texts = await tree.read(paths, maxCharacters);
      for (const [path, text] of texts) {
        if (!masked.has(path)) masked.set(path, await mask(text, path));
        texts.set(path, masked.get(path) ?? '');
      }
      return texts;
    },
    search: async (query) => maskHits(await tree.search(query), query, mask),
  };
}

/** A credential file that is renamed still holds its values. */
function maskingPathOf({ path, oldPath }: ChangedFile): string {
  return oldPath !== path && credentialFormOf(oldPath) !== null ? oldPath : path;
}

/** A hit inside a secret is dropped, or repeated searches would spell the secret out. */
async function maskHits(
  { hits, isComplete }: SearchResult,
  { terms }: SearchQuery,
  mask: MaskFile,
): Promise<SearchResult> {
  const kept: SearchHit[] = [];
  for (const [path, inFile] of groupBy(hits, (hit) => hit.path)) {
    const texts = (await mask(textOf(inFile), path)).split('\n');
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
  const { masked, secrets } = await masker.scan(text, maskingPathOf(file));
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
      const fingerprint = digest(text.slice(secret.start, secret.end));
      found.push({ file, line: line.newLine, kind: secret.kind, fingerprint });
      waiting.pop();
    }
  }
  return found;
}

/**
 * Twelve bits are too few to confirm a guess. Secrets of one change that share them are numbered, so
 * that two are never taken for copies of one.
 */
function withFingerprints(secrets: readonly AddedSecret[]): AddedSecret[] {
  const startOf = (whole: string): string => whole.slice(0, 3);
  const alike = groupBy(unique(secrets.map(({ fingerprint }) => fingerprint)), startOf);
  return secrets.map(({ fingerprint: whole, ...secret }) => {
    const number = alike.get(startOf(whole))?.indexOf(whole) ?? 0;
    return { ...secret, fingerprint: `${startOf(whole)}${number === 0 ? '' : number}` };
  });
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
