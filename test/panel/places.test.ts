import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { splitPlaces, withPlaces } from '../../src/findings/places.js';
import { renderSarif } from '../../src/report/sarif.js';
import { renderText } from '../../src/report/text/review.js';
import { groupCopies } from '../../src/panel/join/copies.js';
import { draftsForFindings } from '../../src/todos/drafts.js';
import { reviewAgain } from '../review/history/shop.js';
import { githubToken } from '../rules/fake-secrets.js';
import { findingsOf } from '../rules/hits.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import { startScenario } from '../support/scenario.js';
import type { ScriptedRequest } from '../support/scripted-model.js';

const WRONG = 'export const agent = connect({ verify: false });';
const RIGHT = 'export const agent = connect({ verify: true });';
const pathOf = (index: number) => `packages/p${String(index).padStart(2, '0')}/client.js`;
const pathsOf = (count: number) => Array.from({ length: count }, (_, index) => pathOf(index));
const filesOf = (paths: string[], line = WRONG) =>
  Object.fromEntries(paths.map((path) => [path, lines(`// ${path}`, line)]));
const pasted = (file: string, fields = {}) =>
  modelFinding({
    ...{ file, line: 2, quote: WRONG, severity: 'P0', title: 'Certificates are not checked' },
    why: `In ${file} any certificate is accepted, so the traffic can be intercepted. Turn verification on.`,
    ...fields,
  });
const OTHER = { 'zoo/mean.js': 'export const mean = total / count;\n' };
const other = modelFinding({ file: 'zoo/mean.js', quote: 'total / count', severity: 'P2' });
const filesIn = (finding: any) => [finding, ...(finding.places ?? [])].map(({ file }) => file);

/** Calls a place fixed when the wrong line is no longer shown there. */
const resolution = ({ text }: ScriptedRequest) => ({
  json: {
    findings: [...text.matchAll(/^id: (\w+)\n.*?^Now:\n(.*?)^<\/finding/gms)].map(
      ([, id, now]) => ({
        id,
        status: now.includes(`+${WRONG}`) ? 'open' : 'resolved',
        reason: 'Read on line 2.',
      }),
    ),
  },
});

function startPasted(count: number, fields = {}) {
  const paths = pathsOf(count);
  const correctness = [...paths.map((path) => pasted(path, fields)), other];
  const change = { ...filesOf(paths), ...OTHER };
  return startScenario({
    change,
    opinions: { correctness, resolution },
    settings: 'allow_writes: true',
  });
}

describe('one wrong line in many packages', () => {
  test('is said and verified once, with its places, and leaves room for another defect', async () => {
    const scenario = await startPasted(20);
    const { report, asked } = await reviewAgain(scenario);
    expect(scenario.anchors).toEqual([`${pathOf(0)}:2`, 'zoo/mean.js:1']);
    expect(asked('verdict')).toHaveLength(2);
    expect(report.findings[0].places).toEqual(
      pathsOf(20)
        .slice(1)
        .map((file) => ({ file, line: 2, endLine: 2 })),
    );
    const shown = [
      scenario.pullRequest.reviewComments[0].body,
      asked('verdict').find(({ text }) => text.includes('Certificates'))!.text,
      renderText(report, { colour: false, width: 100, verbose: false }),
      draftsForFindings(report.findings, [], 1)[0].findings,
    ];
    for (const text of shown) expect(text).toContain(`${pathOf(19)}:2`);
    expect(scenario.summary).toContain('Also in 19 other places');
    const [result] = JSON.parse(renderSarif(report, '1.0.0')).runs[0].results;
    expect(result.relatedLocations).toHaveLength(19);
  });

  test('keeps its id and its thread, takes in a later copy, and is fixed with its last place', async () => {
    const scenario = await startPasted(3);
    const { id } = (await reviewAgain(scenario)).report.findings[0];
    scenario.opinions = { correctness: [pasted(pathOf(3))], resolution };
    scenario.push(filesOf([pathOf(3)]));
    await reviewAgain(scenario);
    scenario.opinions = { resolution };
    scenario.push(filesOf([pathOf(0)], RIGHT));
    const { report } = await reviewAgain(scenario);
    expect(report.findings[0]).toMatchObject({ id, blocking: true, standing: 'partly-resolved' });
    expect(filesIn(report.findings[0])).toEqual(pathsOf(4).slice(1));
    expect(report.sinceLast).toMatchObject({ fixed: [], added: 0 });

    scenario.push(filesOf(pathsOf(4).slice(1), RIGHT));
    expect((await reviewAgain(scenario)).report.sinceLast?.fixed).toMatchObject([{ id }]);
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.anchors).toHaveLength(2);
  });

  test('is dismissed as one, while a later copy is a finding of its own', async () => {
    const scenario = await startPasted(3);
    const { id } = (await reviewAgain(scenario)).report.findings[0];
    await scenario.command(`/review dismiss ${id} These only reach a test server.`);
    await scenario.command('/review full');
    expect(scenario.gate()?.state).toBe('success');
    scenario.opinions = { correctness: pathsOf(4).map((path) => pasted(path)), resolution };
    scenario.push(filesOf([pathOf(3)]));
    const { report } = await reviewAgain(scenario);
    expect(filesIn(report.findings[0])).toEqual([pathOf(3)]);
    expect(report.dismissed.map(({ finding }) => filesIn(finding))).toEqual([pathsOf(3)]);
  });

  test('is patched at every place', async () => {
    const scenario = await startPasted(3, { fix: RIGHT, route: 'auto' });
    const sound = { json: { reason: 'It cures it.', is_sound: true, repaired_fix: null } };
    const verdict = { json: { verdict: 'confirmed', reason: 'So it is.', fix_is_sound: true } };
    scenario.opinions = { ...scenario.opinions, patch_review: sound, verdict };
    scenario.github.app.permissions.contents = 'write';
    await scenario.review();
    await scenario.command('/review fix');
    expect(scenario.replies.at(-1)).toContain('holds 3 fixes');
  });

  test('stands at the places where it is not refuted', async () => {
    const verdict = ({ text }: ScriptedRequest) => ({
      json: {
        verdict: /P0 in packages\/p0[01]/.test(text) ? 'refuted' : 'confirmed',
        reason: 'Read.',
      },
    });
    const script = panel({ correctness: pathsOf(4).map((path) => pasted(path)), verdict });
    const { report } = await review({ head: filesOf(pathsOf(4)), script });
    expect(report.findings.map(filesIn)).toEqual([[pathOf(2), pathOf(3)]]);
    expect(report.gate.passed).toBe(false);
  });

  test('with two defects is two findings', async () => {
    const leak = {
      title: 'The socket pool is never closed',
      why: 'Each import leaks descriptors until the process dies.',
    };
    const correctness = pathsOf(4).flatMap((path) => [pasted(path), pasted(path, leak)]);
    const { report } = await review({ head: filesOf(pathsOf(4)), script: panel({ correctness }) });
    expect(report.findings.map(filesIn)).toEqual([pathsOf(4), pathsOf(4)]);
  });
});

test('copies of one secret are one finding; different secrets and conflicts never are', async () => {
  const [paths, copies] = [pathsOf(150), ['1.js', '2.js', '3.js']];
  const conflict = lines('<<<<<<< HEAD', 'a', '=======', 'b', '>>>>>>> main');
  const findings = await findingsOf({
    ...Object.fromEntries(paths.map((path) => [path, `use('${githubToken(path)}');\n`])),
    ...Object.fromEntries(copies.map((path) => [path, `use('${githubToken(pathOf(0))}');\n`])),
    ...{ 'a.js': conflict, 'b.js': conflict, 'c.js': conflict, 'd.js': conflict },
  });
  expect(findings).toHaveLength(154);
  expect(findings.filter(({ places }) => places).map(filesIn)).toEqual([[...copies, pathOf(0)]]);
});

test('joining and splitting loses no place, quote or fix', () => {
  const place = fc.record({
    file: fc.constantFrom('a.js', 'b.js', 'c.js'),
    line: fc.integer({ min: 1, max: 4 }),
    quote: fc.constantFrom('run();', '  run();', 'stop();'),
    title: fc.constantFrom('The promise floats', 'Cents sent as euros'),
    fix: fc.constantFrom('', 'go();'),
  });
  const keyOf = ({ file, line, quote, title, fix }: any) => [file, line, quote, title, fix].join();
  const property = fc.property(fc.array(place, { maxLength: 12 }), (places) => {
    const claims: any[] = places.map((each) => ({
      ...each,
      ...{ id: 'h23456', endLine: each.line, side: 'new', source: 'panel', why: each.title },
    }));
    const joined = groupCopies(claims).map(([leader, ...copies]) => withPlaces(leader, copies));
    expect(joined.flatMap(splitPlaces).map(keyOf).sort()).toEqual(claims.map(keyOf).sort());
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});
