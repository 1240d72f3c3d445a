import { createRequire } from 'node:module';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { Finding } from '../../src/findings/finding.js';
import type { Report } from '../../src/report/report.js';
import { renderSarif } from '../../src/report/sarif.js';
import {
  incompleteReport,
  sampleFinding,
  sampleReport,
  typicalReport,
} from '../support/sample-report.js';
import { hostileReport, UNSAFE_IN_A_LOG } from './hostile.js';

const load = createRequire(import.meta.url);
const Ajv = load('ajv');
const validate = new Ajv({ schemaId: 'auto', format: 'full' })
  .addMetaSchema(load('ajv/lib/refs/json-schema-draft-04.json'))
  .compile(load('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));

function validRun(report: Report): any {
  const log = JSON.parse(renderSarif(report, '1.2.3'));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const runOf = (...changes: Partial<Finding>[]): any =>
  validRun(typicalReport({ findings: changes.map(sampleFinding) }));

describe('SARIF', () => {
  it('has what code scanning requires of a result', () => {
    const { results, tool } = runOf({ file: 'a b/c:#é.ts', endLine: 43 });
    expect(results[0]).toMatchObject({
      ruleId: tool.driver.rules[0].id,
      level: 'error',
      partialFingerprints: { primaryLocationLineHash: 'k3f9a2:1' },
    });
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'a%20b/c%3A%23%C3%A9.ts' },
      region: { startLine: 42, endLine: 43 },
    });
  });

  it('has a rule even without results', () => {
    const run = validRun(sampleReport());
    expect(run.tool.driver.rules).toHaveLength(1);
    expect(run.invocations[0].executionSuccessful).toBe(true);
  });

  it('names rules by reviewer, in any order, and scores only security', () => {
    const { tool } = runOf(
      { reviewers: ['testing', 'async'] },
      { reviewers: ['async', 'testing'], title: 'Other words' },
      { reviewers: ['async', 'security'], severity: 'P1' },
      { reviewers: ['secrets'], source: 'rule', severity: 'P2' },
    );
    const scores = tool.driver.rules.map((rule: any) => [
      rule.id,
      rule.properties['security-severity'],
    ]);
    expect(scores).toEqual([
      ['conclave/panel/async', undefined],
      ['conclave/panel/security/high', '8.0'],
      ['conclave/rule/secrets/medium', '5.5'],
    ]);
  });

  it('keeps a fix exact, and deletes whole lines for an empty one', () => {
    const replacementFor = (fix: string): any =>
      runOf({ fix }).results[0].fixes[0].artifactChanges[0].replacements[0];
    expect(replacementFor('é ##[a] {b}').insertedContent.text).toBe('é ##[a] {b}');
    expect(replacementFor('')).toEqual({
      deletedRegion: { startLine: 42, startColumn: 1, endLine: 43, endColumn: 1 },
    });
  });

  it('puts a finding on removed code on the file, with no fix', () => {
    const [result] = runOf({ side: 'old' }).results;
    expect(result.locations[0].physicalLocation.region.startLine).toBe(1);
    expect(result.message.text).toContain('removed code, at 42 in the base');
    expect(result.fixes).toBeUndefined();
  });

  it('does not pass an incomplete review off as a success', () => {
    const [invocation] = validRun(incompleteReport()).invocations;
    expect(invocation.executionSuccessful).toBe(false);
    expect(JSON.stringify(invocation.toolExecutionNotifications)).toContain('timed out');
  });

  it('keeps the worst 5,000 results, and says so', () => {
    const minor = Array<Finding>(5000).fill(sampleFinding({ severity: 'P3' }));
    const report = typicalReport({ findings: [...minor, sampleFinding()] });
    const [run] = JSON.parse(renderSarif(report, '1.2.3')).runs;
    expect(run.results).toHaveLength(5000);
    expect(run.results[0].level).toBe('error');
    expect(JSON.stringify(run.invocations)).toContain('Left out 1 lesser finding');
  });

  it('is valid and safe in a log, whatever the text', () => {
    const property = fc.property(hostileReport, (report) => {
      validRun(report);
      expect(renderSarif(report, '1.2.3')).not.toMatch(UNSAFE_IN_A_LOG);
    });
    fc.assert(property, { seed: 8, numRuns: 100 });
  });
});
