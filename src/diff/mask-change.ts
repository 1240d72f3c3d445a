import type { Secret } from '../code/find-secrets.js';
import type { SecretMasker } from '../code/secret-masker.js';
import type { Tree } from '../git/tree.js';
import { linesOf, type Change, type ChangedFile, type DiffLine } from './change.js';

/** A secret on lines that the change adds. */
export interface AddedSecret {
  file: string;
  line: number;
  kind: string;
}

/** A change from which no secret can be read, whether through its hunks, its text or its trees. */
export interface MaskedChange extends Change {
  secrets: AddedSecret[];
}

export async function maskChange(change: Change, masker: SecretMasker): Promise<MaskedChange> {
  const scans = [];
  for (const file of change.files) scans.push(await scanFile(file, masker));
  const commits = [];
  for (const { sha, message } of change.commits) {
    commits.push({ sha, message: await masker.mask(message) });
  }
  return {
    ...change,
    title: await masker.mask(change.title),
    description: await masker.mask(change.description),
    commits,
    // Known values are masked last, so that a later file's secret is gone from earlier files too.
    files: scans.map(({ file, masked }) => withTexts(file, masker.maskKnown(masked))),
    baseTree: maskTree(change.baseTree, masker),
    headTree: maskTree(change.headTree, masker),
    secrets: scans.flatMap((scan) => scan.secrets),
  };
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
  };
}

async function scanFile(
  file: ChangedFile,
  masker: SecretMasker,
): Promise<{ file: ChangedFile; masked: string; secrets: AddedSecret[] }> {
  const lines = linesOf(file);
  const { masked, secrets } = await masker.scan(
    lines.map((line) => line.text).join('\n'),
    file.path,
  );
  return { file, masked, secrets: locateAdded(file.path, lines, secrets) };
}

function locateAdded(file: string, lines: DiffLine[], secrets: Secret[]): AddedSecret[] {
  const waiting = secrets.filter((secret) => secret.isCertain).reverse();
  const found: AddedSecret[] = [];
  let start = 0;
  for (const line of lines) {
    while ((waiting.at(-1)?.end ?? Infinity) <= start) waiting.pop();
    start += line.text.length + 1;
    const secret = waiting.at(-1);
    if (secret !== undefined && secret.start < start && line.kind === 'added') {
      found.push({ file, line: line.newLine, kind: secret.kind });
      waiting.pop();
    }
  }
  return found;
}

function withTexts(file: ChangedFile, masked: string): ChangedFile {
  const texts = masked.split('\n').reverse();
  const hunks = file.hunks.map((hunk) => ({
    lines: hunk.lines.map((line) => {
      const text = texts.pop() ?? '';
      return text === line.text ? line : { ...line, text };
    }),
  }));
  return { ...file, hunks };
}
