import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { renderReviewHtml } from '../../src/report/html/review.js';
import { BUILD, conclave } from '../support/product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';
import { sampleFile, sampleFinding, sampleReport } from '../support/sample-report.js';
import { startScriptedModel } from '../support/scripted-model.js';

const PLAN =
  '# Export <b>\n\n### Unit 1: Add the table\n\n**Dependencies:** Unit 9\n\n### Unit 2: Fill it\n\n**Dependencies:** Unit 1\n';

test('an agent can review, triage, split and check plans, and change nothing', async () => {
  const repository = new TestRepository({ 'a.js': 'one();\n', 'docs/plans/export.md': PLAN });
  repository.write({ 'a.js': `${'<'.repeat(7)} HEAD\none();\n` });
  symlinkSync(new TestRepository({ 'private.md': PLAN }).path, join(repository.path, 'elsewhere'));
  const before = repository.git('status', '--porcelain');
  const client = new Client({ name: 'test', version: '1' });
  const server = {
    command: process.execPath,
    args: [`${BUILD}/cli.js`, 'mcp'],
    cwd: repository.path,
  };
  await client.connect(new StdioClientTransport({ ...server, env: CLEAN_ENVIRONMENT as any }));
  const call = (name: string, input = {}): Promise<any> =>
    client.callTool({ name, arguments: input });
  try {
    const { tools } = await client.listTools();
    expect(tools.filter((tool) => tool.annotations?.readOnlyHint).map(({ name }) => name)).toEqual([
      'review',
      'triage',
      'stack',
      'plans',
    ]);
    expect((await call('review', { staged: false })).structuredContent).toMatchObject({
      mode: 'rules-only',
      verdict: 'not-ready',
    });
    expect((await call('triage')).structuredContent.triage.selected[0].persona).toBe('correctness');
    expect((await call('stack')).structuredContent.stack.layers).toHaveLength(2);
    expect((await call('plans')).structuredContent.plans).toMatchObject([
      { path: 'docs/plans/export.md', next: 'deepen' },
    ]);
    const refusals = [
      await call('plans', { paths: ['elsewhere/private.md'] }),
      await call('review', { range: 'mian..HEAD' }),
      await call('stack', { apply: true }),
    ];
    expect(refusals).toMatchObject([
      { isError: true, content: [{ text: expect.stringContaining('outside the repository') }] },
      { isError: true, content: [{ text: expect.stringContaining('Did you mean "main"') }] },
      { isError: true, content: [{ text: expect.stringContaining('apply') }] },
    ]);
  } finally {
    await client.close();
  }
  expect(repository.git('status', '--porcelain')).toBe(before);
  expect(repository.git('branch')).toBe('* main');
});

test('a client that goes away ends its review, and the cost is in the stats', async () => {
  const repository = new TestRepository({ 'a.js': 'one();\n' });
  repository.write({ 'a.js': 'two();\n' });
  const model = await startScriptedModel(() => (server.stdin.end(), { hang: true }));
  const environment = { ...model.environment, XDG_STATE_HOME: temporaryFolder() };
  const env = { ...CLEAN_ENVIRONMENT, ...environment };
  const server = spawn(process.execPath, [`${BUILD}/cli.js`, 'mcp'], { cwd: repository.path, env });
  const params = { name: 'review', arguments: {} };
  server.stdin.write(
    `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params })}\n`,
  );
  expect(await once(server, 'exit')).toEqual([0, null]);
  await model.close();
  expect((await conclave(['stats'], { environment })).stdout).toContain('correctness');
});

test('all text in the HTML stays text, and the page loads nothing', () => {
  const hostile = '</style></pre></svg>"><script src="//x"></script><img src=x>`<i>`\u202E';
  const layer = {
    title: hostile,
    files: [hostile],
    lines: 1,
    why: hostile,
    owners: [hostile],
    dependsOn: [1],
  };
  const texts = {
    title: hostile,
    why: hostile,
    quote: hostile,
    fix: hostile,
    file: hostile,
    reviewers: [hostile],
    notes: [hostile],
  };
  const page = renderReviewHtml(
    sampleReport({
      subject: hostile,
      problems: [hostile],
      findings: [sampleFinding(texts), sampleFinding({ severity: 'P3' })],
      files: [sampleFile(hostile, { reason: hostile })],
      stack: {
        layers: [layer, layer],
        isSuggested: true,
        reasons: [],
        source: 'code',
        checked: 'imports',
      },
    }),
  );
  expect(page).not.toMatch(/<(?:script|img|i|link)\b|\u202E|url\(|href="[^#]/);
  expect(page.match(/<\/style>|<\/svg>/g)).toEqual(['</style>', '</svg>']);
  expect(page).toContain('&#60;img src=x&#62;');
  // Each filter has a button, a rule, and a card that it shows.
  for (const [, id] of page.matchAll(/id="(choice-\d+)"/g)) {
    expect(page).toContain(`:has(#${id}:checked)`);
    expect(page).toMatch(new RegExp(`<article class="[^"]*${id}\\b`));
  }
  expect(page.match(/id="choice-/g)!.length).toBeGreaterThan(3);
});

test('plans come as HTML too, with their waves', async () => {
  const repository = new TestRepository({ 'docs/plans/export.md': PLAN });
  const { stdout } = await conclave(['plans', '--format', 'html'], { cwd: repository.path });
  expect(stdout).toMatch(/^<!doctype html>[^]*<article[^]*Unit 9[^]*<svg[^]*Fill it/);
  expect(stdout).not.toContain('<b>');
});
