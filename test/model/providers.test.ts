import { LLMock } from '@copilotkit/aimock';
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  it,
  jest,
} from '@jest/globals';
import { notes, question, readFileTool, sessionFor } from './harness.js';

const KEY = 'right-key-0123456789';
const SIGNATURE = 'c2lnbmVkLXRob3VnaHQ=';
const { shared, task } = question();
const mock = new LLMock({ host: '127.0.0.1', port: 0, auth: { apiKeys: [KEY] } });
let sent: { url: string; headers: Headers; text: string; body: any }[] = [];

beforeAll(async () => {
  const answer = { content: JSON.stringify(notes('found')) };
  const toolCalls = [{ name: 'read_file', arguments: '{"path":"a.ts"}' }];
  const lookUp = { toolCalls, reasoning: 'I should read it.', reasoningSignature: SIGNATURE };
  mock.on({ hasToolResult: true }, answer);
  mock.on({ toolName: 'read_file', model: /gemini/ }, { ...lookUp, finishReason: 'stop' });
  mock.on({ toolName: 'read_file' }, lookUp);
  mock.on({ predicate: () => true }, answer);
  await mock.start();
});
afterAll(() => mock.stop());

// aimock's journal holds requests in a normalised form, so the wire is observed on the way out.
beforeEach(() => {
  sent = [];
  const realFetch = globalThis.fetch;
  jest.spyOn(console, 'warn');
  jest.spyOn(globalThis, 'fetch').mockImplementation((url, options) => {
    if (!String(url).startsWith(mock.url)) throw new Error('The request left the mock.');
    const text = String(options?.body);
    sent.push({
      url: String(url),
      headers: new Headers(options?.headers),
      text,
      body: JSON.parse(text),
    });
    return realFetch(url, options);
  });
});
afterEach(() => {
  expect(console.warn).not.toHaveBeenCalled();
  jest.restoreAllMocks();
});

function connect(model: string, path: string, key = KEY, variables = {}) {
  return sessionFor({
    ...variables,
    CONCLAVE_MODEL: model,
    CONCLAVE_BASE_URL: mock.url + path,
    CONCLAVE_API_KEY: key,
  });
}

const BEARER = ['authorization', `Bearer ${KEY}`];
const RESPONSES = {
  schemaOf: (body: any) => body.text.format.schema,
  expected: {
    store: false,
    prompt_cache_key: expect.any(String),
    text: { format: { name: 'notes', strict: true } },
    max_output_tokens: 1000,
  },
};
const PROVIDERS = [
  {
    model: 'anthropic:claude-sonnet-4-5',
    path: '',
    header: ['x-api-key', KEY],
    schemaOf: (body: any) => body.output_config.format.schema,
    expected: {
      max_tokens: 1000,
      messages: [
        { content: [{ text: shared, cache_control: { type: 'ephemeral' } }, { text: task }] },
      ],
    },
  },
  { model: 'openai:gpt-5', path: '/v1', header: BEARER, ...RESPONSES },
  { model: 'azure:reviews', path: '/v1', header: ['api-key', KEY], ...RESPONSES },
  {
    model: 'google:gemini-2.5-pro',
    path: '',
    header: ['x-goog-api-key', KEY],
    schemaOf: (body: any) => body.generationConfig.responseSchema,
    expected: { generationConfig: { responseMimeType: 'application/json', maxOutputTokens: 1000 } },
  },
  {
    model: 'bedrock:us.anthropic.claude-sonnet-4-5-20250929-v1:0',
    path: '',
    header: BEARER,
    schemaOf: (body: any) => body.additionalModelRequestFields.output_config.format.schema,
    expected: {
      inferenceConfig: { maxTokens: 1000 },
      messages: [
        { content: [{ text: shared }, { cachePoint: { type: 'default' } }, { text: task }] },
      ],
    },
  },
  {
    model: 'openai-compatible:qwen3:8b',
    path: '/v1',
    header: BEARER,
    schemaOf: (body: any) => body.response_format.json_schema.schema,
    expected: { model: 'qwen3:8b', response_format: { json_schema: { name: 'notes' } } },
  },
];
const FORCED_TOOL =
  /"(tool_choice|toolChoice)":(?!"auto"|\{"type":"auto"|\{"auto")|"mode":"ANY"|"name":"json"/;

describe.each(PROVIDERS)('$model', ({ model, path, header, schemaOf, expected }) => {
  it('streams structured output, with its key and without a temperature', async () => {
    const session = await connect(model, path);
    expect(await session.ask(question())).toEqual({ values: [['found']], failure: null });

    expect(sent).toHaveLength(1);
    const { url, headers, body, text } = sent[0]!;
    expect(body.stream === true || /stream/.test(url)).toBe(true);
    expect(headers.get(header[0]!)).toBe(header[1]);
    expect(body).toMatchObject(expected);
    expect(schemaOf(body).properties.notes.items.required).toEqual(['title', 'line', 'fix']);
    expect(text).not.toMatch(/temperature|\$schema|minimum|maximum|minLength/);
    expect(text).not.toMatch(FORCED_TOOL);
    expect(session.usage().inputTokens).toBeGreaterThan(0);
  });

  it('makes a tool round trip without forcing it', async () => {
    const session = await connect(model, path);
    const answer = await session.ask(question({ tools: [readFileTool()] }));

    expect(answer).toEqual({ values: [['found']], failure: null });
    expect(sent.map(({ text }) => text.includes('contents of a.ts'))).toEqual([false, true]);
    for (const { text } of sent) expect(text).not.toMatch(FORCED_TOOL);
    if (model.includes('anthropic:')) expect(sent[1]!.text).toContain(SIGNATURE);
  });

  it("carries the operator's headers and reasoning effort", async () => {
    const variables = { CONCLAVE_MODEL_HEADERS: '{"X-Team": "shop"}', CONCLAVE_REASONING: 'Low' };
    const session = await connect(model, path, KEY, variables);
    expect((await session.ask(question())).failure).toBeNull();
    expect(sent[0]!.headers.get('x-team')).toBe('shop');
    expect(sent[0]!.text).toMatch(/"(effort|reasoning_effort|thinkingLevel)":"low"/);
  });

  it('sends the same bytes for two tasks, but for the task', async () => {
    const session = await connect(model, path);
    await session.ask(question({ task: 'FIRST' }));
    await session.ask(question({ task: 'SECOND' }));

    expect(sent[1]!.text).toBe(sent[0]!.text.replace('FIRST', 'SECOND'));
    expect(sent[0]!.text.indexOf('FIRST')).toBeGreaterThan(sent[0]!.text.indexOf(shared));
  });

  it('names the variable of a wrong key, and asks only once', async () => {
    const session = await connect(model, path, 'wrong-key-9876543210');
    const { failure } = await session.ask(question());

    expect(failure).toEqual({
      kind: 'credentials',
      message: expect.stringContaining('CONCLAVE_API_KEY'),
    });
    expect(failure?.message).not.toContain('wrong-key');
    expect(await session.ask(question({ role: 'verify' }))).toEqual({ values: [], failure });
    expect(sent).toHaveLength(1);
  });
});

it.each(['anthropic:claude-3-haiku-20240307', 'bedrock:anthropic.claude-3-haiku-20240307-v1:0'])(
  'forces no tool call on the older %s',
  async (model) => {
    await (await connect(model, '')).ask(question());
    expect(sent[0]!.text).not.toMatch(FORCED_TOOL);
  },
);

it.each<[string, object, object]>([
  ['openai:gpt-5', { serviceTier: 'flex' }, { service_tier: 'flex' }],
  ['openai:gpt-5', { service_tier: 'flex', top_p: 0.5 }, { service_tier: 'flex', top_p: 0.5 }],
  ['openai:m', { text: { verbosity: 'low' } }, { text: { verbosity: 'low', format: {} } }],
  [
    'anthropic:m',
    { anthropic: { effort: 'max' } },
    { output_config: { effort: 'max', format: {} } },
  ],
  [
    'anthropic:m',
    { thinking: { type: 'enabled', budget_tokens: 1024 } },
    { thinking: { budget_tokens: 1024 } },
  ],
  [
    'google:m',
    { generationConfig: { topK: 4 } },
    { generationConfig: { topK: 4, maxOutputTokens: 1000 } },
  ],
  ['bedrock:m', { guardrailConfig: { guardrailVersion: '1' } }, { guardrailConfig: {} }],
  ['openai-compatible:m', { provider: { sort: 'price' } }, { provider: { sort: 'price' } }],
])('sends %s the options %j', async (model, options, expected) => {
  const variables = { CONCLAVE_MODEL_OPTIONS: JSON.stringify(options) };
  const session = await connect(model, model.startsWith('openai') ? '/v1' : '', KEY, variables);
  await session.ask(question());
  expect(sent[0]!.body).toMatchObject(expected);
});

it('names the variable of an option that the SDK refuses, and not its value', async () => {
  const variables = { CONCLAVE_MODEL_OPTIONS: '{"effort": "hush-hush"}' };
  const { failure } = await (await connect('anthropic:m', '', KEY, variables)).ask(question());
  expect(failure?.message).toContain('CONCLAVE_MODEL_OPTIONS');
  expect(failure?.message).not.toContain('hush');
});

it.each<[string, string, string, number[]]>([
  ['anthropic:claude-sonnet-5-5', '', 'cache_control', [1, 2]],
  ['bedrock:us.anthropic.claude-sonnet-5-5', '', 'cachePoint', [1, 2]],
  ['openai:gpt-5.6', '/v1', 'prompt_cache_breakpoint', [1, 2]],
  ['openai:gpt-5.5', '/v1', 'prompt_cache_breakpoint', [0, 0]],
])('marks the prefix and each look-up for the cache of %s', async (model, path, mark, counts) => {
  await (await connect(model, path)).ask(question({ tools: [readFileTool()] }));
  expect(sent.map(({ text }) => text.split(mark).length - 1)).toEqual(counts);
});

it('describes the schema in the prompt for other families on Bedrock', async () => {
  const session = await connect('bedrock:meta.llama3-70b-instruct-v1:0', '');
  expect((await session.ask(question())).failure).toBeNull();
  expect(sent[0]!.body.system[0].text).toContain('JSON Schema');
  expect(sent[0]!.text).not.toMatch(/toolConfig|cachePoint/);
});

it("signs Bedrock requests with the given credentials, whatever the process's own hold", async () => {
  jest.replaceProperty(process, 'env', {
    AWS_BEARER_TOKEN_BEDROCK: 'inherited',
    AWS_SESSION_TOKEN: 'inherited',
  });
  const session = await sessionFor({
    CONCLAVE_MODEL: 'bedrock:anthropic.claude-sonnet-4-5',
    CONCLAVE_BASE_URL: mock.url,
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'given-id',
    AWS_SECRET_ACCESS_KEY: 'given-secret',
  });
  const { failure } = await session.ask(question());

  expect(sent[0]!.headers.get('authorization')).toMatch(
    /Credential=given-id\/\d+\/eu-west-1\/bedrock/,
  );
  expect(sent[0]!.headers.has('x-amz-security-token')).toBe(false);
  expect(failure?.message).toContain('AWS_ACCESS_KEY_ID');
});
