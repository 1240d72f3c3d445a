import { describe, expect, it } from '@jest/globals';
import { modelFinding, personaOf } from '../support/panel-script.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const PATH = 'docs/plans/export.md';
const OLD = `# Export

Exports are written as CSV.

## Implementation Units

### U1. Write the file

**Files:**
- Modify: \`src/never-there.ts\`

**Verification:** the file opens.
`;
const NEW = `${OLD}
### U2. Send it

The writer emits JSON.

**Files:**
- Modify: \`src/mailer.ts\`

**Verification:** the mail arrives.
`;
const said = (quote: string, title: string) =>
  modelFinding({ file: PATH, quote, title, why: `${title}.`, kind: 'error' });
const coherence = [
  said('The writer emits JSON.', 'The format is both CSV and JSON'),
  said('# Export', 'Nobody is named as the audience'),
];
const start = (settings = 'gate:\n  fail_on: P1\n') =>
  startScenario({
    base: { [PATH]: OLD, 'src/writer.ts': 'export {};\n' },
    change: { [PATH]: NEW },
    settings,
    opinions: { coherence },
  });
const asked = ({ model }: Scenario) => model.requests.splice(0).map(personaOf);

describe('a pull request that changes a plan', () => {
  it('has one review, in which only what it caused blocks, until that is dismissed', async () => {
    const scenario = await start();
    const { report } = await scenario.review();
    expect(report!.findings.map(({ title, blocking }) => [title, blocking])).toEqual([
      ['U2 modifies src/mailer.ts, which does not exist', true],
      ['The format is both CSV and JSON', true],
    ]);
    expect(report!.preExisting.map(({ title }) => title)).toEqual([
      'U1 modifies src/never-there.ts, which does not exist',
      'Nobody is named as the audience',
    ]);
    expect(report!.usage.calls).toHaveLength(asked(scenario).length);
    expect(scenario.summary).toContain(`\`${PATH}\`: not ready. Next: **deepen**`);

    scenario.push({ 'other.txt': 'other\n' }, 'main');
    scenario.repository.switchTo('feature').git('rebase', 'main');
    await scenario.review('synchronize');
    for (const { id } of report!.findings) await scenario.command(`/review dismiss ${id}`);
    expect(asked(scenario)).toEqual([]);
    expect(scenario.pullRequest.reviews).toHaveLength(1);
    expect(scenario.anchors).toHaveLength(2);
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.summary).toContain(`\`${PATH}\`: ready with fixes`);
  });

  it('is incomplete while a document persona fails, and reads the plan again', async () => {
    const scenario = await start('');
    scenario.opinions = { coherence: { status: 400 } };
    const { report } = await scenario.review();
    expect(report).toMatchObject({ status: 'partial', plans: [{ verdict: 'unknown' }] });
    asked(scenario);
    scenario.opinions = {};
    expect((await scenario.command('/review')).report?.status).toBe('complete');
    expect(asked(scenario)).toContain('coherence');
  });

  it('keeps the findings of the checks open when a push makes the plan unreadable', async () => {
    const scenario = await start();
    await scenario.review();
    scenario.push({ [PATH]: `${NEW}\n${`${'word '.repeat(2000)}\n`.repeat(110)}` });
    const { report } = await scenario.review('synchronize');
    expect(report).toMatchObject({ status: 'partial', sinceLast: { fixed: [] } });
    expect(report!.findings.map(({ title }) => title)).toContain(
      'U2 modifies src/mailer.ts, which does not exist',
    );
  });

  it('counts the document personas in the estimate of /review triage', async () => {
    const scenario = await start();
    await scenario.command('/review triage');
    await scenario.review();
    const calls = scenario.model.requests.filter(
      ({ schemaName }) => !['edit', 'verdict'].includes(schemaName!),
    );
    expect(scenario.replies[0]).toMatch(/\| coherence \|[^]*\| feasibility \|/);
    expect(scenario.replies[0]).toContain(`${calls.length} model calls`);
  });

  it('answers /review plan, for the changed plans or a named one', async () => {
    const scenario = await start();
    await scenario.command('/review plan');
    await scenario.command('/review plan docs/plans/absent.md');
    expect(scenario.replies).toEqual([
      expect.stringContaining('The format is both CSV and JSON'),
      expect.stringContaining('There is no file'),
    ]);
    expect(scenario.gate()).toBeUndefined();
  });
});
