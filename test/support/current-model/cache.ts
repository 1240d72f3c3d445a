import { createHash } from 'node:crypto';
import { CHARACTERS_PER_TOKEN, textOf, tokensOf, type Block, type Message } from './wire.js';

const BLOCKS_LOOKED_BACK = 20;
const STEP = Math.floor(128 * CHARACTERS_PER_TOKEN);

export interface Caching {
  /** Whether any prefix is cached, at no charge, or only those that end at a mark. */
  isAutomatic: boolean;
  leastTokens: number;
}

function prefixesOf(blocks: Block[]) {
  const hash = createHash('sha256');
  let characters = 0;
  return blocks.map(({ text, isMarked }) => {
    characters += text.length;
    const key = hash.update(text).copy().digest('hex');
    return { key, isMarked, tokens: Math.floor(characters / CHARACTERS_PER_TOKEN) };
  });
}

function inSteps(text: string): Block[] {
  return Array.from({ length: Math.floor(text.length / STEP) }, (_, index) => ({
    text: text.slice(index * STEP, (index + 1) * STEP),
    isMarked: true,
  }));
}

export function createCache({ isAutomatic, leastTokens }: Caching) {
  const entries = new Set<string>();

  /** What a prompt reads and writes. Others can read it only after `store`. */
  return (messages: Message[]) => {
    const text = textOf(messages);
    const blocks = isAutomatic ? inSteps(text) : messages.flatMap((message) => message.blocks);
    const prefixes = prefixesOf(blocks).filter(({ tokens }) => tokens >= leastTokens);
    const marked = prefixes.filter(({ isMarked }) => isMarked);
    const hit = prefixes.findLast(
      ({ key }, index) =>
        entries.has(key) &&
        prefixes.slice(index, index + BLOCKS_LOOKED_BACK).some(({ isMarked }) => isMarked),
    );
    const cacheRead = hit?.tokens ?? 0;
    const cacheWritten = isAutomatic ? 0 : (marked.at(-1)?.tokens ?? 0) - cacheRead;
    return {
      usage: { input: tokensOf(text), cacheRead, cacheWritten },
      store: () => marked.forEach(({ key }) => entries.add(key)),
    };
  };
}
