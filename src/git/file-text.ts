import { isUtf8 } from 'node:buffer';
import { isNotebook, withoutOutputs } from '../support/notebook.js';
import { omitBlobs } from '../support/omit-blobs.js';
import { readText, type Obstacle } from '../support/read-text.js';
import { isAttributesFile, type Attributes } from './attributes.js';

/** Larger files are never read. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;

/**
 * A stored file as a review sees it: decoded, without a notebook's outputs and without embedded
 * pictures, and with every line under its own number. Diffs, trees and searches all come through
 * here, which is why a quote from one is found in another.
 */
export type FileText = { text: string; outputLines?: ReadonlySet<number> } | { obstacle: Obstacle };

export async function textOfFile(
  path: string,
  bytes: Buffer,
  attributes: () => Promise<Attributes>,
): Promise<FileText> {
  const needsName = !isUtf8(bytes) && !isAttributesFile(path);
  const read = readText(bytes, needsName ? (await attributes()).encodingOf(path) : undefined);
  if ('obstacle' in read) return read;
  const bare = isNotebook(path) ? withoutOutputs(read.text) : null;
  return { ...bare, text: omitBlobs(bare?.text ?? read.text) };
}
