import type { SearchQuery } from './search-query.js';

export const MOST_MATCHED_BYTES = 4 * 2 ** 20;
/** What git prints with each line beside its path and number: a commit id and four separators. */
const ROW_BYTES = 44;

export interface SearchHit {
  path: string;
  line: number;
  text: string;
}

export interface SearchResult {
  /** In the order of paths, then lines. */
  hits: SearchHit[];
  /** False when there were too many to collect, so that absence proves nothing. */
  isComplete: boolean;
}

/** Finds the spellings of a query in the bytes of a commit's files, in git's order of paths. */
export interface Grep {
  lines(query: SearchQuery): Promise<Matches>;
  files(query: SearchQuery): Promise<string[]>;
}

/** Collects up to a count of bytes, so that every `Grep` cuts a flood at the same line. */
export class Matches implements SearchResult {
  readonly hits: SearchHit[] = [];
  /** These match too, but hold a NUL near their start, so git calls them binary and shows no line. */
  readonly files: string[] = [];
  isComplete = true;
  private room = MOST_MATCHED_BYTES;

  addLine(path: string, line: number, bytes: Buffer): void {
    this.room -= ROW_BYTES + Buffer.byteLength(path) + String(line).length + bytes.length;
    if (this.room < 0) this.isComplete = false;
    else this.hits.push({ path, line, text: bytes.toString('utf8').replace(/^\uFEFF|\r$/g, '') });
  }
}
