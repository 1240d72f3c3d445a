import { z } from 'zod';
import { messageOf } from '../support/errors.js';
import type { ToolCall, ToolResult } from './model.js';
import { parseJson } from '../support/parse-json.js';
import type { Tool } from './question.js';

const MOST_RESULT_BYTES = 40_000;

export const CUT_NOTE = '\n[Cut off: the rest is not shown.]';

/** The tools of one question, whose results share one allowance of bytes. */
export interface Toolbox {
  /** Every call gets a result. A mistake or an error is described in it. */
  run(calls: readonly ToolCall[]): Promise<ToolResult[]>;
  bytesLeft(): number;
}

export function openToolbox(tools: readonly Tool[], mostBytes = MOST_RESULT_BYTES): Toolbox {
  let bytesLeft = mostBytes;

  async function resultOf(call: ToolCall): Promise<string> {
    if (bytesLeft <= 0) return 'Not run: the allowance for look-ups is used up.';
    const bytes = Buffer.from(await runTool(tools, call));
    const kept = bytes.subarray(0, bytesLeft);
    bytesLeft -= kept.length;
    // In streaming mode the decoder holds back a character that the cut went through.
    const text = new TextDecoder().decode(kept, { stream: true });
    return kept.length < bytes.length ? text + CUT_NOTE : text;
  }

  return {
    async run(calls) {
      const results: ToolResult[] = [];
      for (const call of calls) {
        results.push({ id: call.id, name: call.name, text: await resultOf(call) });
      }
      return results;
    },
    bytesLeft: () => bytesLeft,
  };
}

async function runTool(tools: readonly Tool[], call: ToolCall): Promise<string> {
  const tool = tools.find(({ name }) => name === call.name);
  if (tool === undefined) {
    return `Error: there is no such tool. Use one of: ${tools.map(({ name }) => name).join(', ')}.`;
  }
  try {
    const input = tool.input.safeParse(call.input.trim() === '' ? {} : parseJson(call.input));
    if (!input.success) return `Error: invalid input.\n${z.prettifyError(input.error)}`;
    const result = await tool.run(input.data);
    // Some providers reject a blank result.
    return result.trim() === '' ? '(empty)' : result;
  } catch (error) {
    return `Error: ${messageOf(error)}`;
  }
}
