import { isRecord } from '../../support/collections.js';
import type { ModelSettings } from '../choice.js';
import { estimateUsage } from '../estimate.js';
import {
  ModelError,
  textOf,
  toolCallsOf,
  type CompletionOptions,
  type Model,
  type ModelReply,
  type ModelRequest,
} from '../model.js';
import { parseJson } from '../../support/parse-json.js';
import { offersTools, sendsSchema, type Concessions } from './concessions.js';
import { replyRoom } from './context-window.js';
import { CutDetector } from './cut-prompt.js';
import type { Dialect } from './dialects.js';
import { EndpointClient, type Exchange } from './endpoint-client.js';
import { overWindow } from './explain.js';
import { schemaBlocksTools } from './tool-test.js';

/** The least that every provider accepts. */
const COUNTING_CAP = 16;
/** A long-running App must notice when the operator has given the model a larger window. */
const WINDOW_MEMORY_MILLISECONDS = 3_600_000;

/**
 * A model that learns what its endpoint accepts. What is rejected, the client learns from the
 * error; what is taken and then ignored is learnt here, from the replies.
 */
export class SdkBackedModel implements Model {
  readonly name: string;
  private readonly client: EndpointClient;
  private cuts = new CutDetector();
  private forgetsAt = Date.now() + WINDOW_MEMORY_MILLISECONDS;
  private toolsBlocked: Promise<boolean> | undefined;

  constructor(
    private readonly settings: ModelSettings,
    dialect: Dialect,
  ) {
    this.name = settings.name;
    this.client = new EndpointClient(settings, dialect);
    if (!dialect.mayBlockTools) this.toolsBlocked = Promise.resolve(false);
  }

  async complete(request: ModelRequest, options: CompletionOptions): Promise<ModelReply> {
    this.forgetOldWindow();
    const exchange = await this.client.exchange(request, options);
    const { reply } = exchange;
    let isKept = false;
    try {
      await this.checkReadWhole(request, exchange, options);
      if (ignoresSchema(request, exchange)) this.client.learnt.schemaAlsoInPrompt = true;
      isKept = !(await this.couldNotLookUp(request, exchange, options));
    } finally {
      if (!isKept) options.onDiscarded?.(reply.usage ?? estimateUsage(request, reply.parts));
    }
    return isKept ? reply : this.complete(request, options);
  }

  concessions(): string[] {
    const made = Object.entries(this.client.learnt).filter(([, value]) => Boolean(value));
    return made.map(([name]) => name);
  }

  private forgetOldWindow(): void {
    if (Date.now() < this.forgetsAt) return;
    this.forgetsAt = Date.now() + WINDOW_MEMORY_MILLISECONDS;
    this.client.learnt.window = undefined;
    this.cuts = new CutDetector();
  }

  /** Throws where the window kept the model from reading the prompt, or from answering it. */
  private async checkReadWhole(
    request: ModelRequest,
    { reply, concessions }: Exchange,
    options: CompletionOptions,
  ): Promise<void> {
    const { learnt } = this.client;
    const kept = await this.cuts.keptOf(request, reply.usage?.inputTokens ?? 0, async (copy) => {
      const counting = { ...copy, maxOutputTokens: COUNTING_CAP };
      return (await this.test(counting, options, { window: undefined })).usage?.inputTokens ?? null;
    });
    // Of a conversation a server may drop whole messages, and then keeps less than it could.
    if (kept !== null && request.turns.length === 0) learnt.window = kept;
    const wasCrowdedOut =
      reply.finish === 'cut-off' && replyRoom(request, concessions) < request.maxOutputTokens;
    if (kept !== null || (wasCrowdedOut && textOf(reply.parts).trim() === '')) {
      throw overWindow(this.settings, learnt);
    }
  }

  private async couldNotLookUp(
    request: ModelRequest,
    { reply, concessions }: Exchange,
    options: CompletionOptions,
  ): Promise<boolean> {
    if (!offersTools(request, concessions) || !sendsSchema(request, concessions)) return false;
    if (toolCallsOf(reply.parts).length > 0) this.toolsBlocked ??= Promise.resolve(false);
    if (reply.finish !== 'complete' || toolCallsOf(reply.parts).length > 0) return false;
    this.toolsBlocked ??= this.testTools(request.maxOutputTokens, options);
    return this.toolsBlocked;
  }

  private async testTools(cap: number, options: CompletionOptions): Promise<boolean> {
    try {
      const isBlocked = await schemaBlocksTools(cap, (question, withSchema) =>
        this.test(question, options, { schemaInPromptWithTools: !withSchema }),
      );
      if (isBlocked) this.client.learnt.schemaInPromptWithTools = true;
      return isBlocked;
    } catch (error) {
      // The reply in hand is whole, so a test that fails must not cost it.
      if (options.signal.aborted) this.toolsBlocked = undefined;
      else if (!(error instanceof ModelError)) throw error;
      return false;
    }
  }

  private async test(
    request: ModelRequest,
    options: CompletionOptions,
    forOnce: Concessions,
  ): Promise<ModelReply> {
    const { reply } = await this.client.exchange(request, options, forOnce);
    options.onDiscarded?.(reply.usage ?? estimateUsage(request, reply.parts));
    return reply;
  }
}

/** An enforced schema leaves no room for prose, nor for a missing field. */
function ignoresSchema(request: ModelRequest, { reply, concessions }: Exchange): boolean {
  const isAnswer = reply.finish === 'complete' && toolCallsOf(reply.parts).length === 0;
  if (!isAnswer || !sendsSchema(request, concessions)) return false;
  const json = parseJson(textOf(reply.parts.filter(({ type }) => type === 'text').slice(-1)));
  const fields = request.format.schema.properties;
  return !isRecord(json) || (isRecord(fields) && !Object.keys(fields).some((name) => name in json));
}
