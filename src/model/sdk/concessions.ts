import type { ModelRequest } from '../model.js';
import type { Complaint } from './complaint.js';

/** What a request does without, because the endpoint rejects it. */
export interface Concessions {
  schemaInPrompt?: boolean;
  schemaInPromptWithTools?: boolean;
  noTools?: boolean;
  noStreaming?: boolean;
  noStreamUsage?: boolean;
  noCacheHints?: boolean;
  renamedOutputCap?: boolean;
  /** The most output that the model allows, or null when it takes no cap at all. */
  outputCap?: number | null;
}

const SCHEMA =
  /response.?(format|schema|mime)|json.?(schema|mode)|structured.?output|output.?(config|format)|text\.format|grammar|guided/i;
const TOOLS = /\btools?\b|tool.?(use|call|choice|config)|function.?(call|declaration)/i;
const OUTPUT_CAP = /max(imum)?.?(output.?|completion.?|new.?)?tokens/i;
const STREAMING = /\bstream(ing)?\b|ResponseStream/i;
const SMALLEST_OUTPUT_CAP = 256;

export function offersTools(request: ModelRequest, concessions: Concessions): boolean {
  return request.tools.length > 0 && !concessions.noTools;
}

export function sendsSchema(request: ModelRequest, concessions: Concessions): boolean {
  if (concessions.schemaInPrompt) return false;
  return !(concessions.schemaInPromptWithTools && offersTools(request, concessions));
}

export function outputCapOf(request: ModelRequest, { outputCap }: Concessions): number | undefined {
  return outputCap === null ? undefined : Math.min(request.maxOutputTokens, outputCap ?? Infinity);
}

/** The next thing to do without, or null when the complaint names nothing that was sent. */
export function concede(
  complaint: Complaint,
  request: ModelRequest,
  made: Concessions,
): Concessions | null {
  if (!mayNameFeature(complaint)) return null;
  const { text } = complaint;
  const hasTools = offersTools(request, made);
  if (SCHEMA.test(text) && sendsSchema(request, made)) {
    // The schema alone may still work, and look-ups are worth more than an enforced schema.
    return hasTools ? { schemaInPromptWithTools: true } : { schemaInPrompt: true };
  }
  if (TOOLS.test(text) && hasTools) return { noTools: true };
  if (/stream_options|include_usage/.test(text) && !made.noStreamUsage) {
    return { noStreamUsage: true };
  }
  if (/cach(e|ing)/i.test(text) && !made.noCacheHints) return { noCacheHints: true };
  if (STREAMING.test(text) && !made.noStreaming) return { noStreaming: true };
  return OUTPUT_CAP.test(text) ? concedeOutputCap(text, request, made) : null;
}

function mayNameFeature({ status, text }: Complaint): boolean {
  if (status === 400 || status === 422 || status === 501) return true;
  // OpenRouter uses 404 for a missing feature, llama.cpp 500, and Bedrock 403.
  const isUnsupported = /support|requires|ResponseStream/i.test(text);
  return (status === 403 || status === 404 || status === 500) && isUnsupported;
}

function concedeOutputCap(
  text: string,
  request: ModelRequest,
  made: Concessions,
): Concessions | null {
  const sent = outputCapOf(request, made);
  if (sent === undefined) return null;
  const limits = (text.match(/\b\d{3,}\b/g) ?? [])
    .map(Number)
    .filter((limit) => limit >= SMALLEST_OUTPUT_CAP && limit < sent);
  if (limits.length > 0) return { outputCap: Math.max(...limits) };
  const wantsOtherName = text.includes('max_completion_tokens') && !made.renamedOutputCap;
  return wantsOtherName ? { renamedOutputCap: true } : { outputCap: null };
}
