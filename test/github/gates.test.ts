import { describe, expect, test } from '@jest/globals';
import { checkRunGate } from '../../src/github/check-run-gate.js';
import { commitStatusGate } from '../../src/github/commit-status-gate.js';
import type { GateState } from '../../src/github/gate.js';
import { startScene } from './scene.js';

const at = (state: GateState['state']): GateState => ({ state, title: 'Title', summary: 'Text' });

async function startGates() {
  const { github, pullRequest, connect } = await startScene();
  const sha = pullRequest.headSha;
  const newGate = (token = github.issueAppToken()) =>
    checkRunGate(connect(token), github, sha, '1');
  const statusGate = commitStatusGate(connect(github.actionsToken), github, sha);
  const results = () => github.checkRuns.map((run) => run.conclusion ?? run.status);
  return { github, sha, newGate, statusGate, results };
}

describe('check run', () => {
  test('one run goes through every state', async () => {
    const { github, sha, newGate, results } = await startGates();
    const gate = newGate();
    const expected = {
      waiting: 'queued',
      running: 'in_progress',
      passed: 'success',
      failed: 'failure',
    };
    for (const [state, result] of Object.entries(expected)) {
      await gate.set({ ...at(state as GateState['state']), url: 'https://example.com/' });
      expect(results()).toEqual([result]);
    }
    expect(github.checkRuns).toMatchObject([
      { name: 'Conclave', head_sha: sha, external_id: '1', details_url: 'https://example.com/' },
    ]);
  });

  test('an unfinished run is reused, and a finished one is not', async () => {
    const { newGate, results } = await startGates();
    await newGate().set(at('waiting'));
    await newGate().set(at('failed'));
    await newGate().set(at('running'));
    expect(results()).toEqual(['failure', 'in_progress']);
  });

  test('running again after a conclusion takes a new run', async () => {
    const { newGate, results } = await startGates();
    const gate = newGate();
    await gate.set(at('passed'));
    await gate.set(at('running'));
    expect(results()).toEqual(['success', 'in_progress']);
  });

  test("another App's run of the same name is left alone", async () => {
    const { github, newGate, results } = await startGates();
    const other = github.issueToken({ login: 'other[bot]', permissions: { checks: 'write' } });
    await newGate(other).set(at('running'));
    await newGate().set(at('passed'));
    expect(results()).toEqual(['in_progress', 'success']);
  });

  test.each([
    ['running', true],
    ['running', false],
    ['passed', true],
    ['passed', false],
  ] as const)(
    'a 502 on creating as %s (stored: %s) leaves one run',
    async (state, afterStoring) => {
      const { github, newGate, results } = await startGates();
      await newGate().set(at('failed'));
      github.intercept('checks.create', { status: 502, afterStoring });
      const gate = newGate();
      await gate.set(at(state));
      await gate.set(at('passed'));
      expect(results()).toEqual(['failure', 'success']);
    },
  );

  test('the summary is cut by bytes, between characters', async () => {
    const { github, newGate } = await startGates();
    await newGate().set({ ...at('failed'), summary: `a${'🙂'.repeat(20_000)}` });
    expect(github.checkRuns[0]?.output?.summary).toBe(`a${'🙂'.repeat(16_382)}…`);
  });
});

describe('commit status', () => {
  test('is pending until there is a result', async () => {
    const { github, sha, statusGate } = await startGates();
    for (const state of ['waiting', 'running', 'passed', 'failed'] as const) {
      await statusGate.set(at(state));
    }
    const states = ['pending', 'pending', 'success', 'failure'];
    expect(github.statuses).toMatchObject(
      states.map((state) => ({ sha, context: 'conclave', state })),
    );
  });

  test('fits its description to what GitHub takes, and is retried', async () => {
    const { github, statusGate } = await startGates();
    github.intercept('repos.createCommitStatus', { status: 502 });
    await statusGate.set({
      ...at('failed'),
      title: `🙂 ${'é'.repeat(200)}`,
      url: 'https://example.com/',
    });
    expect(github.statuses).toMatchObject([
      { description: `${'é'.repeat(139)}…`, target_url: 'https://example.com/' },
    ]);
  });
});
