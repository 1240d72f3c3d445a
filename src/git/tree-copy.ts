import { isBinaryInAnyEncoding } from '../support/read-text.js';
import { readInGroups, sizesOf } from './blobs.js';
import { MAX_FILE_BYTES } from './file-text.js';
import type { Git } from './git.js';
import { signatureOf, type Signature } from './search-signature.js';

/** For the objects that describe a file. */
const BYTES_PER_FILE = 600;

export interface Room {
  /** The memory that copies may still take. */
  bytes: number;
  /** Nothing tells a tree that its review has ended, so a copy goes when it has lain unused this long. */
  idleMilliseconds: number;
}

/** One for all the reviews that run at once. */
export const SHARED_ROOM: Room = { bytes: 160 * 2 ** 20, idleMilliseconds: 3 * 60_000 };

interface Content {
  bytes: Buffer;
  signature: Signature;
}

export interface HeldFile extends Content {
  path: string;
}

interface Listed {
  path: string;
  id: string;
}

/** The files of a commit that may be text, in memory for as long as they are searched. */
export class TreeCopy {
  private files: Promise<HeldFile[] | null> | undefined;
  /** By blob id. Null for what is certainly not text. */
  private contents = new Map<string, Content | null>();
  private taken = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly git: Git,
    private readonly list: () => Promise<Listed[]>,
    private readonly room: Room,
  ) {}

  /** Null, and from then on, if the files do not fit or git fails. */
  make(): Promise<HeldFile[] | null> {
    this.files ??= this.load();
    return this.use();
  }

  /** Null unless the copy has been made. */
  async use(): Promise<HeldFile[] | null> {
    this.idle?.refresh();
    return (await this.files) ?? null;
  }

  /** Like `readBlobs`, but without what is not text. Null unless the copy knows all the ids. */
  read(ids: readonly string[], maxBytes: number): Map<string, Buffer> | null {
    if (!ids.every((id) => this.contents.has(id))) return null;
    return new Map(
      ids.flatMap((id): [string, Buffer][] => {
        const bytes = this.contents.get(id)?.bytes;
        return bytes && bytes.length <= maxBytes ? [[id, bytes]] : [];
      }),
    );
  }

  private async load(): Promise<HeldFile[] | null> {
    const listed = await this.list();
    // Git then searches, and reports whatever is wrong with the repository.
    const isWhole = await this.fill(listed.map(({ id }) => id)).catch(() => false);
    if (!isWhole) {
      this.release();
      return null;
    }
    this.idle = setTimeout(() => {
      this.release();
      this.files = this.idle = undefined;
    }, this.room.idleMilliseconds).unref();
    return listed.flatMap(({ path, id }) => {
      const content = this.contents.get(id);
      return content ? { path, ...content } : [];
    });
  }

  private async fill(ids: readonly string[]): Promise<boolean> {
    if (!this.take(ids.length * BYTES_PER_FILE)) return false;
    const sizes = await sizesOf(this.git, ids);
    if ([...sizes.values()].some((size) => size > MAX_FILE_BYTES)) return false;
    for await (const group of readInGroups(this.git, sizes)) {
      for (const [id, bytes] of group) {
        if (isBinaryInAnyEncoding(bytes)) {
          this.contents.set(id, null);
          continue;
        }
        const signature = signatureOf(bytes);
        if (!this.take(bytes.length + signature.length)) return false;
        // A view would keep the whole group alive, pictures included.
        this.contents.set(id, { bytes: Buffer.from(bytes), signature });
      }
    }
    return true;
  }

  private take(bytes: number): boolean {
    if (bytes > this.room.bytes) return false;
    this.room.bytes -= bytes;
    this.taken += bytes;
    return true;
  }

  private release(): void {
    this.room.bytes += this.taken;
    this.taken = 0;
    this.contents = new Map();
  }
}
