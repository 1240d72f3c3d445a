import type { ModelRequest } from '../model.js';
import { causeOf } from './cause.js';
import type { Complaint } from './complaint.js';
import { namedDensity, namedWindow, replyRoom, type Window } from './context-window.js';

/** What a request does without, because the endpoint rejects or ignores it. */
export interface Concessions extends Window {
  schemaInPrompt?: boolean;
  schemaInPromptWithTools?: boolean;
  /** The endpoint takes the schema, and may never show it to the model. */
  schemaAlsoInPrompt?: boolean;
  noTools?: boolean;
  noStreaming?: boolean;
  noStreamUsage?: boolean;
  noCacheMarks?: boolean;
  noCacheKey?: boolean;
  noReasoning?: boolean;
  /** No system role, no content parts, no earlier thinking, and never one role twice in a row. */
  plainMessages?: boolean;
  renamedOutputCap?: boolean;
  /** The most output that the model allows, or null when it takes no cap at all. */
  outputCap?: number | null;
  /** A cap that was lowered until one prompt fitted. */
  fittedCap?: number;
}

const SCHEMA =
  /response.?(format|schema|mime)|json.?(schema|mode)|structured.?output|output.?(config|format)|text\.format|grammar|guided/i;
const TOOLS = /\btools?\b|tool.?(use|call|choice|config)|function.?(call|declaration)/i;
const OUTPUT_CAP = /max(imum)?.?(output.?|completion.?|new.?)?tokens/i;
const STREAMING = /\bstream(ing)?\b|ResponseStream/i;
const MESSAGES =
  /\b(system|developer)\b|\broles?\b|\bcontent\b|reasoning_content|alternat|(valid|expected a) string|concatenate str/i;
const REASONING = /reasoning(?!_content)|\beffort\b|thinking|encrypted.content/i;
const SMALLEST_OUTPUT_CAP = 256;
const SMALLEST_FITTED_CAP = 1000;

export function offersTools(request: ModelRequest, concessions: Concessions): boolean {
  return request.tools.length > 0 && !concessions.noTools;
}

export function sendsSchema(request: ModelRequest, concessions: Concessions): boolean {
  if (concessions.schemaInPrompt) return false;
  return !(concessions.schemaInPromptWithTools && offersTools(request, concessions));
}

export function outputCapOf(request: ModelRequest, made: Concessions): number | undefined {
  const { outputCap = Infinity, fittedCap = Infinity } = made;
  if (outputCap === null) return undefined;
  return Math.min(request.maxOutputTokens, outputCap, fittedCap, replyRoom(request, made));
}

/** The next thing to do without, or null when the complaint names nothing that was sent. */
export function concede(
  complaint: Complaint,
  request: ModelRequest,
  made: Concessions,
): Concessions | null {
  const { text } = complaint;
  const cause = causeOf(complaint);
  if (cause === 'too-large') return concedeWindow(text, request, made);
  if (cause === 'no-credit') return concedeAffordable(text, request, made);
  if (cause === 'filtered' || !mayNameFeature(complaint)) return null;
  const hasTools = offersTools(request, made);
  if (SCHEMA.test(text) && sendsSchema(request, made)) {
    // The schema alone may still work, and look-ups are worth more than an enforced schema.
    return hasTools ? { schemaInPromptWithTools: true } : { schemaInPrompt: true };
  }
  if (TOOLS.test(text) && hasTools) return { noTools: true };
  if (/stream_options|include_usage/.test(text) && !made.noStreamUsage) {
    return { noStreamUsage: true };
  }
  if (/cache.?key/i.test(text) && !made.noCacheKey) return { noCacheKey: true };
  if (/cach(e|ing)/i.test(text) && !made.noCacheMarks) return { noCacheMarks: true };
  if (REASONING.test(text) && !made.noReasoning) return { noReasoning: true };
  if (STREAMING.test(text) && !made.noStreaming) return { noStreaming: true };
  if (OUTPUT_CAP.test(text)) return concedeOutputCap(text, request, made);
  return MESSAGES.test(text) && !made.plainMessages ? { plainMessages: true } : null;
}

/** Many servers count the cap against the window, so a short prompt can be refused for its cap. */
function concedeWindow(text: string, request: ModelRequest, made: Concessions): Concessions | null {
  const window = namedWindow(text);
  const density = namedDensity(text, request);
  const isNews = window !== made.window || (density ?? 0) > (made.density ?? 1);
  if (window !== null && isNews) return { window, density };
  const sent = outputCapOf(request, made) ?? 0;
  const fittedCap = Math.floor(sent / (window === null ? 4 : 2));
  return fittedCap >= SMALLEST_FITTED_CAP ? { fittedCap } : null;
}

/** A prepaid account must cover the whole cap, however little of it is used. */
function concedeAffordable(
  text: string,
  request: ModelRequest,
  made: Concessions,
): Concessions | null {
  const fittedCap = Number(/only afford (\d+)/i.exec(text)?.[1]);
  const isLower = fittedCap < (outputCapOf(request, made) ?? 0);
  return isLower && fittedCap >= SMALLEST_FITTED_CAP ? { fittedCap } : null;
}

function mayNameFeature({ status, text }: Complaint): boolean {
  if (status === 400 || status === 422 || status === 501) return true;
  // OpenRouter uses 404 for a missing feature, llama.cpp 500, and Bedrock 403.
  const isUnsupported = /support|requires|ResponseStream|must alternate|concatenate str/i.test(
    text,
  );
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
