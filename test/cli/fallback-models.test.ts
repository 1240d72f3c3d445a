import { expect, test } from '@jest/globals';
import { panel, personaOf } from '../support/panel-script.js';
import { conclave } from '../support/command-line.js';
import { TestRepository } from '../support/repository.js';
import { startScriptedModel, type Script } from '../support/scripted-model.js';

async function run(commandLine: string[], script: Script, variables = {}) {
  const repository = new TestRepository({ 'a.js': 'one();\n' });
  repository.commit({ 'a.js': 'two();\n' });
  const model = await startScriptedModel(script);
  const fallback = { CONCLAVE_MODEL_FALLBACK: 'openai-compatible:spare' };
  const environment = { ...model.environment, ...fallback, ...variables };
  return conclave(commandLine, { cwd: repository.path, environment }).finally(model.close);
}

test('a refused persona is answered by the fallback, and the report says so', async () => {
  const { code, stdout } = await run(['review', '--only', 'correctness,security'], (request) =>
    personaOf(request) === 'security' && request.body.model === 'scripted'
      ? { text: '', finish: 'content_filter' }
      : panel()(request),
  );
  expect(code).toBe(0);
  expect(stdout.replace(/\s+/g, ' ')).toContain(
    'Answered for security by the fallback openai-compatible:spare, because openai-compatible:scripted refused',
  );
});

test('doctor tries every model by itself, and tells a retired one from a wrong key', async () => {
  const { code, stdout } = await run(
    ['doctor'],
    ({ body, headers }) => {
      if (headers['x-team'] !== 'shop' || body.top_k !== 3) return { status: 401 };
      if (body.model === 'scripted') return { status: 404 };
      const rejection = { status: 400, body: { error: { message: 'Unknown reasoning_effort' } } };
      return body.reasoning_effort ? rejection : { json: { ok: true } };
    },
    {
      CONCLAVE_MODEL_HEADERS: '{"X-Team": "shop"}',
      CONCLAVE_MODEL_OPTIONS: '{"top_k": 3}',
      CONCLAVE_REASONING: 'high',
    },
  );
  expect(code).toBe(2);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    /broken model .*scripted.* retired.*spare answered.*spare rejects CONCLAVE_REASONING/,
  );
  expect(stdout).not.toContain('CONCLAVE_API_KEY');
});
