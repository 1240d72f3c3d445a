import { describe, expect, test } from '@jest/globals';
import { startCurrentModel } from '../support/current-model/server.js';
import type { ServiceName } from '../support/current-model/services.js';
import { changedRows, falselyReviewed } from '../support/current-model/unread-lines.js';
import { conclaveJson } from '../support/command-line.js';
import { TestRepository, type Files } from '../support/repository.js';
import { AVERAGE } from '../support/sample-change.js';

/** The README's command, with default settings. */
async function reviewWith(service: ServiceName, files: Files) {
  const repository = new TestRepository({ 'README.md': 'Sums.\n' }).switchTo('feature');
  repository.commit(files);
  const { environment, exchanges, close } = await startCurrentModel(service, { pauseMs: 300 });
  const run = conclaveJson(['review', 'main..HEAD'], { cwd: repository.path, environment });
  const { report } = await run.finally(close);
  const changed = changedRows(repository.path, 'main', 'HEAD');
  // A count that happens to be round is checked with a request that wants next to no reply.
  const asked = exchanges.filter(({ usage }) => usage === undefined || usage.output > 16);
  const outcomes = new Set(asked.map(({ outcome }) => outcome));
  return { report, exchanges, outcomes, changed };
}

function longFile(name: string, length: number) {
  const line = (_: unknown, index: number) => `export const ${name}${index} = total / ${index};\n`;
  return { [`src/${name}.js`]: Array.from({ length }, line).join('') };
}

describe('a model that thinks, looks things up and is rate-limited', () => {
  test.each(['anthropic', 'openai', 'compatible'] as const)(
    'completes a review in the %s format',
    async (service) => {
      const { report, exchanges, outcomes, changed } = await reviewWith(service, AVERAGE);

      expect(report).toMatchObject({ status: 'complete', problems: [] });
      expect(report.findings).not.toEqual([]);
      expect(report.usage.calls).toContainEqual(
        expect.objectContaining({ role: 'verify', outcome: 'answered' }),
      );
      expect(report.usage.cachedInputTokens).toBeGreaterThan(0);
      expect(outcomes).toEqual(new Set(['looked-up', 'rate-limited', 'answered']));
      expect(falselyReviewed(report.files, changed, exchanges)).toEqual([]);
    },
  );
});

describe.each(['small-rejecting', 'small-cutting'] as const)('the %s server', (service) => {
  test('is shown every line of a change that is larger than its window', async () => {
    const files = { ...longFile('share', 400), ...longFile('part', 400) };
    const { report, exchanges, changed } = await reviewWith(service, files);

    expect(report).toMatchObject({ status: 'complete', problems: [] });
    expect(falselyReviewed(report.files, changed, exchanges)).toEqual([]);
    expect(falselyReviewed(report.files, changed, [])).toHaveLength(2);
  });
});
