import { afterEach } from '@jest/globals';
import { z } from 'zod';
import { readModelChoice } from '../../src/model/choice.js';
import { connectModels } from '../../src/model/connect.js';
import type { Question, ReplyFormat, SessionLimits, Tool } from '../../src/model/question.js';
import { openSession } from '../../src/model/session.js';
import type { Environment } from '../../src/support/environment.js';
import { startScriptedModel, type Script, type ScriptedReply } from '../support/scripted-model.js';

const note = z.object({
  title: z.string().min(1),
  line: z.int().min(1),
  fix: z.string().nullable(),
});

/** Reads to the titles of the valid notes. */
export const notesFormat: ReplyFormat<string[]> = {
  name: 'notes',
  schema: z.object({ notes: z.array(note) }),
  read(json) {
    const { data } = z.object({ notes: z.array(z.unknown()) }).safeParse(json);
    if (data === undefined) return { value: null, problems: ['"notes" must be a list.'] };
    const results = data.notes.map((item) => note.safeParse(item));
    return {
      value: results.flatMap((result) => result.data?.title ?? []),
      problems: results.flatMap((result, index) =>
        result.success ? [] : `Note ${index} is invalid.`,
      ),
    };
  },
};

export function notes(...titles: string[]) {
  return { notes: titles.map((title) => ({ title, line: 1, fix: null })) };
}

export function readFileTool(
  run: (path: string) => string = (path) => `contents of ${path}`,
): Tool {
  return {
    name: 'read_file',
    description: 'Reads a file.',
    input: z.object({ path: z.string().min(1) }),
    run: async (input) => run((input as { path: string }).path),
  };
}

export function question(changes: Partial<Question<string[]>> = {}): Question<string[]> {
  return {
    role: 'review',
    persona: 'correctness',
    system: 'You review code.',
    shared: 'const confidentialTotal = price * quantity;',
    task: 'Look for defects.',
    format: notesFormat,
    ...changes,
  };
}

export function modelsFor(environment: Environment) {
  const choice = readModelChoice(environment);
  if (choice.kind !== 'named') throw new Error('The environment names no model.');
  return connectModels(choice);
}

export async function sessionFor(
  environment: Environment,
  limits: Partial<SessionLimits> = {},
  signal?: AbortSignal,
) {
  const defaults = {
    tokens: 1_000_000,
    replyTokens: 1000,
    concurrency: 4,
    callSeconds: 30,
    totalSeconds: 50,
  };
  return openSession(await modelsFor(environment), { ...defaults, ...limits }, signal);
}

const servers: { close(): Promise<void> }[] = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

/** A session against the scripted server. A list is played in order, and its last reply repeats. */
export async function scripted(
  script: Script | ScriptedReply[],
  {
    delayMs,
    signal,
    model,
    variables,
    scriptsToolTest,
    ...limits
  }: Partial<SessionLimits> & {
    delayMs?: number;
    signal?: AbortSignal;
    model?: string;
    variables?: Environment;
    scriptsToolTest?: boolean;
  } = {},
) {
  let played = 0;
  const server = await startScriptedModel(
    Array.isArray(script) ? () => script[Math.min(played++, script.length - 1)]! : script,
    { delayMs, scriptsToolTest },
  );
  servers.push(server);
  const environment = {
    ...server.environment,
    ...(model && { CONCLAVE_MODEL: model }),
    ...variables,
  };
  return { ...server, session: await sessionFor(environment, limits, signal) };
}

export function refusal(status: number, message: string, fields: object = {}): ScriptedReply {
  return { status, body: { error: { message, ...fields } } };
}

export function events(...chunks: object[]): ScriptedReply {
  const body = chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join('');
  return { status: 200, headers: { 'content-type': 'text/event-stream' }, body };
}
