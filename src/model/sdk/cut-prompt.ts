import { randomUUID } from 'node:crypto';
import { estimateTokens } from '../../support/words.js';
import { estimateInput, promptTexts } from '../estimate.js';
import type { ModelRequest } from '../model.js';

/** No window is this small, so a lower count is a cached prompt's remainder, or made up. */
const SMALLEST_CUT = 500;
const PADDING_WORDS = 200;
const MOST_OPENINGS = 500;
/** What a tokeniser splits text into before it looks anything up. Each takes a token or more. */
const PIECE = /[^\s\p{L}\p{N}]?\p{L}+|\p{N}+|[^\s\p{L}\p{N}]+/gu;

/** Sends a request only to have it counted. Null when the endpoint gives no count. */
export type Count = (request: ModelRequest) => Promise<number | null>;

/**
 * Some servers keep a part of a prompt that is too long, answer 200, and count only that part.
 * Others leave cached tokens out of their count, or make it up. So a low count proves nothing, and
 * is put to a test: a prompt is being cut when more text no longer raises its count.
 */
export class CutDetector {
  /** The last prompt proven whole. Denser text can be shorter, so it has two measures. */
  private whole = { bytes: 0, pieces: 0 };
  /** The characters of the shortest prompt proven cut. */
  private cut: { from: number; counted: number; kept: number } | null = null;
  /** The counts of the latest first messages that were whole. */
  private readonly openings = new Map<string, number>();
  /** The highest count of a prompt that was whole. A server may keep less when it does cut. */
  private mostRead = 0;
  private turn: Promise<unknown> = Promise.resolve();

  /** The tokens that the endpoint kept, or null when it read all of the prompt. */
  async keptOf(request: ModelRequest, counted: number, count: Count): Promise<number | null> {
    const isFirst = request.turns.length === 0;
    if (
      counted === 0 ||
      (counted < SMALLEST_CUT && (isFirst || !this.openings.has(keyOf(request))))
    )
      return null;
    if (!this.looksCut(request, counted)) {
      this.mostRead = Math.max(this.mostRead, counted);
      if (isFirst) this.rememberOpening(request, counted);
      return null;
    }
    // One test at a time, since its result mostly settles those that wait.
    const result = this.turn.then(() => this.test(request, count));
    this.turn = result.catch(() => undefined);
    return result;
  }

  private looksCut(request: ModelRequest, counted: number): boolean {
    const text = promptTexts(request).join('\n');
    const estimate = estimateTokens(text);
    const isExplained = Math.abs(counted - estimate) < estimate / 100;
    if (counted === this.cut?.counted || this.grewTooLittle(request, counted)) return true;
    if (isExplained || counted > estimate * 2) return false;
    if (isWindowSize(counted)) return true;
    if (this.cut !== null && text.length >= this.cut.from) return true;
    return counted < estimate * 0.9 && counted < piecesIn(text) * 0.9;
  }

  /** A server may make room for look-ups by dropping the oldest text, which holds the diff. */
  private grewTooLittle(request: ModelRequest, counted: number): boolean {
    const opening = this.openings.get(keyOf(request));
    if (opening === undefined || request.turns.length === 0) return false;
    const before = estimateInput({ ...request, turns: [] });
    const expected = (estimateInput(request) - before) * (opening / before);
    return counted - opening < expected * 0.85 - PADDING_WORDS / 4;
  }

  private rememberOpening(request: ModelRequest, counted: number): void {
    this.openings.set(keyOf(request), counted);
    const [oldest = ''] = this.openings.keys();
    if (this.openings.size > MOST_OPENINGS) this.openings.delete(oldest);
  }

  private async test(request: ModelRequest, count: Count): Promise<number | null> {
    const text = promptTexts(request).join('\n');
    const { length } = text;
    const size = { bytes: Buffer.byteLength(text), pieces: piecesIn(text) };
    if (size.bytes <= this.whole.bytes && size.pieces <= this.whole.pieces) return null;
    if (this.cut !== null && length >= this.cut.from) return this.cut.kept;
    const kept = await count(uncached(request));
    const isDoubtful = kept !== null && this.looksCut(request, kept);
    if (!isDoubtful || !(await staysAt(kept, padded(request), count))) {
      this.whole = size;
      return null;
    }
    const isMadeUp = await staysAt(kept, emptied(request), count);
    if (isMadeUp) this.whole = { bytes: Infinity, pieces: Infinity };
    else {
      const most = this.cut?.kept ?? (await mostReadWhole(request, kept, count));
      this.cut = { from: length, counted: kept, kept: Math.max(most, this.mostRead) };
    }
    return this.cut?.kept ?? null;
  }
}

/** A server may keep only half its window when it cuts, so prompts up to twice that are tried. */
async function mostReadWhole(request: ModelRequest, kept: number, count: Count): Promise<number> {
  const text = promptTexts(request).join('\n');
  const countOf = async (characters: number): Promise<number> =>
    (await count(uncached({ ...emptied(request), shared: ''.padEnd(characters, text) }))) ?? 0;
  const characters = kept * 5;
  const counted = await countOf(characters);
  if (counted <= kept + PADDING_WORDS / 4) return kept;
  return Math.max(counted, await countOf((characters * kept * 1.95) / counted));
}

async function staysAt(tokens: number, request: ModelRequest, count: Count): Promise<boolean> {
  const counted = (await count(uncached(request))) ?? tokens;
  return Math.abs(counted - tokens) < PADDING_WORDS / 4;
}

function keyOf({ shared, task }: ModelRequest): string {
  return `${shared.length} ${task.length} ${task.slice(-100)}`;
}

function piecesIn(text: string): number {
  return text.match(PIECE)?.length ?? 0;
}

/** Windows are round, and a server keeps a few tokens more or fewer for its own use. */
function isWindowSize(tokens: number): boolean {
  const nearest = 2 ** Math.round(Math.log2(tokens));
  const isRound = Math.abs(tokens - nearest) <= 8 || tokens % 512 === 0 || tokens % 500 === 0;
  return tokens >= 2000 && isRound;
}

function uncached(request: ModelRequest): ModelRequest {
  return { ...request, system: `${randomUUID().slice(0, 8)}\n${request.system}` };
}

/** In the first message, because a server may drop that whole and keep the later ones. */
function padded(request: ModelRequest): ModelRequest {
  return { ...request, shared: `${request.shared}\n${'filler '.repeat(PADDING_WORDS)}` };
}

function emptied(request: ModelRequest): ModelRequest {
  return { ...request, system: '', shared: '', task: 'Say nothing.', tools: [], turns: [] };
}
