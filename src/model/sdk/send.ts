import type { ModelReply } from '../model.js';
import type { Concessions } from './concessions.js';
import type { Dialect } from './dialects.js';
import { toReply } from './read-result.js';
import { readStream } from './read-stream.js';
import { fetchDirectly } from './transport.js';
import type { SdkCall } from './types.js';

/** Carries a whole response past the SDK's stream reader, which would see no events in it. */
class NotStreamed extends Error {
  readonly response: Response;

  constructor(response: Response) {
    super('The response is not a stream.');
    this.response = response;
  }
}

/** One HTTP request. It throws whatever the SDK throws. */
export async function send(
  call: SdkCall,
  dialect: Dialect,
  concessions: Concessions,
  onAnswering: () => void,
): Promise<ModelReply> {
  const generate = async (through: typeof fetch): Promise<ModelReply> =>
    toReply(await dialect.create(through, concessions).doGenerate(call));
  if (concessions.noStreaming) return generate(fetchDirectly);
  try {
    const model = dialect.create(fetchStream, concessions);
    const { stream } = await model.doStream({ ...call, includeRawChunks: true });
    return await readStream(stream, model.modelId, onAnswering);
  } catch (error) {
    if (!(error instanceof NotStreamed)) throw error;
    return generate(() => Promise.resolve(error.response));
  }
}

const fetchStream: typeof fetch = async (url, options) => {
  const response = await fetchDirectly(url, options);
  if (!response.ok || /event-?stream/i.test(response.headers.get('content-type') ?? '')) {
    return response;
  }
  const body = Buffer.from(await response.arrayBuffer());
  const copy = new Response(body, { headers: response.headers });
  // Some servers stream under another content type.
  if (/^\s*[{<]/.test(body.toString('utf8', 0, 256))) throw new NotStreamed(copy);
  return copy;
};
