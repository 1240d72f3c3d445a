import { describe, expect, it } from '@jest/globals';
import { parseSettings } from '../../src/config/load-settings.js';
import { EMPTY_TREE } from '../../src/git/tree.js';
import { accessModels } from '../../src/model/access.js';
import { accessRedTeam } from '../../src/model/red-team.js';
import { documentPersonas } from '../../src/personas/load-personas.js';
import { reviewPlans } from '../../src/plans/review-plans.js';
import { wavesDiagram } from '../../src/report/markdown/plan-waves.js';
import { renderPlansCompact, renderPlansMarkdown } from '../../src/report/markdown/plans.js';
import { findingsReply, modelFinding, panel, personaOf } from '../support/panel-script.js';
import { startScriptedModel, type Script } from '../support/scripted-model.js';

const PATH = 'docs/plans/export.md';
const PLAN = `# Export

## Decisions

Exports are written as CSV.
Old exports are kept for a month.

## Implementation Units

### U1. Write the file

The writer emits JSON.

**Verification:** the file opens.

### U2. Send it

**Dependencies:** U1

**Verification:** the mail arrives.
`;
const REFUSAL = { status: 400 };

const finding = (quote: string, fields = {}) =>
  modelFinding({
    file: PATH,
    quote,
    title: 'The format is both CSV and JSON',
    kind: 'error',
    ...fields,
  });

async function review(script: Script, { text = PLAN, redTeam = '' } = {}) {
  const model = await startScriptedModel(script);
  const environment = { ...model.environment, CONCLAVE_RED_TEAM: redTeam };
  const { plans } = await reviewPlans([{ path: PATH, isNamed: true, read: async () => text }], {
    tree: EMPTY_TREE,
    settings: parseSettings(null, { personas: ['none'], rules: ['none'] }),
    personas: documentPersonas(),
    access: await accessModels(environment, null),
    redTeam: redTeam === '' ? undefined : await accessRedTeam(environment),
    today: '2026-01-31',
  }).finally(() => model.close());
  return { report: plans[0]!, requests: model.requests };
}

describe('the document panel', () => {
  it('gives the personas that the text calls for one masked copy of all of it', async () => {
    const text = `${PLAN}\nThe webhook needs OAuth. The webhook password is scripted-model-key.\n`;
    const { report, requests } = await review(panel(), { text });
    expect(requests.map(personaOf).sort()).toEqual(['coherence', 'feasibility', 'plan-security']);
    expect(report.triage.selected.at(-1)?.reason).toContain('webhook');
    const prefixes = new Set(requests.map(({ text }) => text.split('Your brief:')[0]));
    expect([...prefixes]).toEqual([expect.stringContaining('the mail arrives')]);
    expect([...prefixes].join()).not.toContain('scripted-model-key');
    expect(report).toMatchObject({ verdict: 'ready', next: 'work', waves: [['U1'], ['U2']] });
  });

  it('draws a wave below the one before it, though no dependency joins them', async () => {
    const text = '## U1\nFiles: `a.ts`\n## U2\nDepends on: U1\nFiles: `b.ts`\n## U3\nFiles: `a.ts`';
    const { report } = await review(panel(), { text });
    expect(wavesDiagram(report)).toContain('unit1 --> unit2\n  unit1 ~~~ unit3');
  });

  it('keeps quoted findings from 0.50, joins repeats and lists errors first', async () => {
    const fix = { fix: 'The writer emits CSV.', severity: 'P2', confidence: 0.5 };
    const { report } = await review(
      panel({
        coherence: [
          finding('The writer emits JSON.', { ...fix, route: 'auto' }),
          finding('Nothing says this.', { title: 'Invented' }),
          finding('# Export', { title: 'A guess', confidence: 0.49 }),
        ],
        feasibility: [
          finding('The writer emits JSON.', { ...fix, route: 'confirm', pre_existing: true }),
          finding('kept for a month', {
            title: 'Remove the files in a unit',
            kind: 'omission',
            route: 'auto',
          }),
        ],
      }),
    );
    expect(report.findings).toMatchObject([
      { kind: 'error', line: 12, route: 'confirm', reviewers: ['coherence', 'feasibility'] },
      { kind: 'omission', line: 6, route: 'manual', severity: 'P1', check: 'feasibility' },
    ]);
    expect(report.removed.map(({ stage }) => stage)).toEqual([
      'ungrounded',
      'low-confidence',
      'duplicate',
    ]);
    expect(report).toMatchObject({ verdict: 'ready-with-fixes', next: 'deepen' });
  });

  it('makes one trade-off of opposite advice', async () => {
    const advice = (title: string) => [finding('Old exports are kept', { title, fix: title })];
    const { report } = await review(
      panel({
        coherence: advice('Keep the retention period'),
        feasibility: advice('Drop the retention period'),
      }),
    );
    expect(report.findings).toMatchObject([
      { title: expect.stringMatching(/^Trade-off/), route: 'manual', fix: null },
    ]);
  });

  it('is not ready when a persona fails', async () => {
    const { report } = await review(panel({ feasibility: { text: 'Looks fine.' } }));
    expect(report).toMatchObject({ verdict: 'unknown', status: 'partial', next: 'deepen' });
    expect(report.problems).toEqual([expect.stringContaining('feasibility did not finish')]);
  });
});

describe('a red team', () => {
  const team = (...names: string[]) => names.map((name) => `openai-compatible:${name}`).join();

  it('names its sources, and survives a failure and a missing key', async () => {
    const attack = ({ body }: any) =>
      body.model === 'down' ? REFUSAL : findingsReply([finding('The writer emits JSON.')]);
    const redTeam = `${team('one', 'two', 'down')},anthropic:keyless`;
    const { report } = await review(panel({ 'red-team': attack }), { redTeam });
    const sources = ['one', 'two'].map((name) => `red-team (${team(name)})`);
    expect(report).toMatchObject({
      status: 'complete',
      findings: [{ check: 'red-team', reviewers: sources }],
    });
    expect(report.notes.join()).toMatch(/anthropic:keyless\) was not asked.*down\) did not finish/);
  });

  it('leaves the review incomplete when none of it answers', async () => {
    const { report } = await review(panel({ 'red-team': REFUSAL }), { redTeam: team('down') });
    expect(report).toMatchObject({ verdict: 'unknown', redTeam: [] });
  });
});

it('renders a plan as inert Markdown within a limit', async () => {
  const text = PLAN.replace('Send it', 'Send "] <img src=x> %%{init}');
  const hostile = finding('The writer emits JSON.', { title: 'Ask @team <script>' });
  const { report } = await review(panel({ coherence: [hostile] }), { text });
  const plans = { version: 1 as const, plans: Array(30).fill(report), finished: [] };
  const whole = renderPlansMarkdown(plans);
  expect(whole).toContain('unit1 --> unit2');
  expect(whole).not.toMatch(/<img|[^\\]<script|%%| @team/);
  const compact = renderPlansCompact(plans, { maxBytes: 1000 });
  expect(Buffer.byteLength(compact)).toBeLessThanOrEqual(1000);
  expect(compact).toMatch(/30 plans[^]*Left out to fit/);
});
