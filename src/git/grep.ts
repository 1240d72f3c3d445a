import { decodeMixed } from '../support/decode-text.js';
import { GitError, type Git } from './git.js';
import { Matches, MOST_MATCHED_BYTES, type Grep } from './search-matches.js';
import { ANY_CONTROL, escapePattern, spellingsOf, type SearchQuery } from './search-query.js';

/** With room for the names of binary files, which do not count as matched bytes. */
const MAX_OUTPUT_BYTES = 1.25 * MOST_MATCHED_BYTES;
const ROW = /[0-9a-f]+:([^\0]+)\0(\d+)\0([^\n]*)\n|Binary file [0-9a-f]+:([^\0]+?) matches\n/gy;

/** Each search is one pass of `git grep`, which unpacks every file again. */
export class GitGrep implements Grep {
  constructor(
    private readonly git: Git,
    private readonly revision: string,
  ) {}

  async lines(query: SearchQuery): Promise<Matches> {
    const output = await this.run(query, '-n');
    const found = new Matches();
    for (const [, path = '', line, text = '', binary] of output.toString('latin1').matchAll(ROW)) {
      if (binary !== undefined) found.files.push(nameOf(binary));
      else found.addLine(nameOf(path), Number(line), Buffer.from(text, 'latin1'));
      if (!found.isComplete) break;
    }
    if (output.length > MAX_OUTPUT_BYTES) found.isComplete = false;
    return found;
  }

  async files(query: SearchQuery): Promise<string[]> {
    const rows = decodeMixed(await this.run(query, '-l')).split('\0');
    return rows.slice(0, -1).map((row) => row.slice(row.indexOf(':') + 1));
  }

  private run(query: SearchQuery, form: '-n' | '-l'): Promise<Buffer> {
    const command = [
      ...['-c', 'core.attributesFile=/dev/null', 'grep', '-E', '-z', form, '--full-name'],
      ...['--no-color', '--no-column', '--no-textconv', '--no-recurse-submodules', '-f', '-'],
      ...(query.ignoreCase ? ['-i'] : []),
      ...(query.wholeWords ? ['-w'] : []),
    ];
    // Git tries fixed strings one by one, and an alternation in a single pass: ten times faster.
    const pattern = spellingsOf(query).map(escapePattern).join('|');
    return this.git
      .run([...command, this.revision, '--', ...(query.within ?? [])], {
        input: Buffer.from(pattern.replaceAll(ANY_CONTROL, '[^ -\xff]'), 'latin1'),
        stopAfterBytes: MAX_OUTPUT_BYTES,
      })
      .catch((error: unknown) => {
        if (error instanceof GitError && error.exitCode === 1) return Buffer.alloc(0);
        throw error;
      });
  }
}

function nameOf(bytes: string): string {
  return decodeMixed(Buffer.from(bytes, 'latin1'));
}
