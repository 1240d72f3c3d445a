import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json as readJson } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export interface ScriptedRequest {
  /** Null when structured output was not asked for. */
  schemaName: string | null;
  /** The text of all messages, joined. */
  text: string;
  /** The final text part of the last user message. */
  lastText: string;
  toolResults: string[];
  toolNames: string[];
  body: any;
  headers: IncomingMessage['headers'];
  /** This and the other times are `performance.now()` readings. */
  receivedAt: number;
  answeringAt?: number;
  finishedAt?: number;
}

export type ScriptedReply =
  | { json: unknown }
  | { text: string; finish?: string }
  | { toolCalls: { name: string; input: unknown }[] }
  | { status: number; body?: unknown; headers?: Record<string, string> }
  | { hang: true };

export type Script = (request: ScriptedRequest) => ScriptedReply | Promise<ScriptedReply>;

export interface ScriptedModel {
  url: string;
  environment: { CONCLAVE_MODEL: string; CONCLAVE_BASE_URL: string; CONCLAVE_API_KEY: string };
  requests: ScriptedRequest[];
  close(): Promise<void>;
}

const LOOK_UP = { toolCalls: [{ name: 'read_file', input: { path: 'word.txt' } }] };

/**
 * A loopback server that speaks OpenAI chat completions and answers as the script says.
 * `delayMs` is how long a reply takes; a streamed one sends its first token a tenth of the way in.
 * The test of whether a schema leaves room for tools is passed unrecorded, unless `scriptsToolTest`.
 */
export async function startScriptedModel(
  script: Script,
  { delayMs = 0, scriptsToolTest = false }: { delayMs?: number; scriptsToolTest?: boolean } = {},
): Promise<ScriptedModel> {
  const requests: ScriptedRequest[] = [];

  async function serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const request = describeRequest(await readJson(incoming), incoming.headers);
    const isToolTest = request.schemaName === 'tool_test' && !scriptsToolTest;
    const number = isToolTest ? 0 : requests.push(request);
    const reply = isToolTest ? LOOK_UP : await script(request);
    if ('hang' in reply) return;
    if ('status' in reply) {
      const body = reply.body ?? { error: { message: `Scripted status ${reply.status}` } };
      sendWhole(response, reply.status, body, reply.headers);
    } else {
      await sendCompletion(
        response,
        request,
        completionOf(reply, request, number),
        isToolTest ? 0 : delayMs,
      );
    }
    request.finishedAt = performance.now();
  }

  const server = createServer((incoming, response) => {
    serve(incoming, response).catch((error: unknown) => {
      // 400 is not retried, so a mistake in a script shows at once.
      sendWhole(response, 400, { error: { message: `The script threw: ${String(error)}` } });
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  return {
    url,
    environment: {
      CONCLAVE_MODEL: 'openai-compatible:scripted',
      CONCLAVE_BASE_URL: url,
      CONCLAVE_API_KEY: 'scripted-model-key',
    },
    requests,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function describeRequest(body: any, headers: IncomingMessage['headers']): ScriptedRequest {
  const messages: any[] = body.messages ?? [];
  const textsFrom = (role: string) =>
    messages.filter((message) => message.role === role).flatMap(textsOf);
  return {
    schemaName: body.response_format?.json_schema?.name ?? null,
    text: messages.flatMap(textsOf).join('\n'),
    lastText: textsFrom('user').at(-1) ?? '',
    toolResults: textsFrom('tool'),
    toolNames: (body.tools ?? []).map((tool: any) => tool.function.name),
    body,
    headers,
    receivedAt: performance.now(),
  };
}

function textsOf({ content }: any): string[] {
  return typeof content === 'string' ? [content] : (content ?? []).map((part: any) => part.text);
}

function completionOf(reply: ScriptedReply, request: ScriptedRequest, number: number) {
  const content = 'json' in reply ? JSON.stringify(reply.json) : 'text' in reply ? reply.text : '';
  const calls = ('toolCalls' in reply ? reply.toolCalls : []).map(({ name, input }, index) => ({
    index,
    id: `call_${number}_${index}`,
    type: 'function',
    function: { name, arguments: JSON.stringify(input) },
  }));
  const written = content + calls.map((call) => call.function.arguments).join('');
  const input = Math.ceil(request.text.length / 4);
  const output = Math.ceil(written.length / 4);
  const usualFinish = calls.length > 0 ? 'tool_calls' : 'stop';
  return {
    message: { role: 'assistant', content, ...(calls.length > 0 && { tool_calls: calls }) },
    finish_reason: ('finish' in reply ? reply.finish : undefined) ?? usualFinish,
    usage: { prompt_tokens: input, completion_tokens: output, total_tokens: input + output },
  };
}

async function sendCompletion(
  response: ServerResponse,
  request: ScriptedRequest,
  { message, finish_reason, usage }: ReturnType<typeof completionOf>,
  delayMs: number,
): Promise<void> {
  const envelope = { id: 'scripted', created: 0, model: request.body.model };
  const untilFirstToken = request.body.stream ? delayMs / 10 : delayMs;
  if (delayMs > 0) await sleep(untilFirstToken);
  request.answeringAt = performance.now();
  if (!request.body.stream) {
    const choices = [{ index: 0, message, finish_reason }];
    return sendWhole(response, 200, { ...envelope, object: 'chat.completion', choices, usage });
  }
  const send = (chunk: object) =>
    response.write(
      `data: ${JSON.stringify({ ...envelope, object: 'chat.completion.chunk', ...chunk })}\n\n`,
    );
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send({ choices: [{ index: 0, delta: message }] });
  if (delayMs > 0) await sleep(delayMs - untilFirstToken);
  send({ choices: [{ index: 0, delta: {}, finish_reason }], usage });
  response.end('data: [DONE]\n\n');
}

function sendWhole(response: ServerResponse, status: number, body: unknown, headers = {}): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(typeof body === 'string' ? body : JSON.stringify(body));
}
