import { describe, expect, it } from '@jest/globals';
import { ATTACKS, liveParts } from '../report/hostile.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const change = {
  'src/api.js':
    "import { total } from './total.js';\nexport const get = (cart) =>\n  total(cart);\n",
  'src/total.js': 'export const total = (cart) => cart.sum;\n',
  'db/migrations/001_carts.sql': 'ALTER TABLE carts ADD sum int;\n',
  'README.md': 'Carts have totals.\n',
};
const REPLY = {
  purpose: 'Carts now carry their total.',
  risks: [
    { file: 'src/invented.js', why: 'It is not there.' },
    { file: 'src/total.js:1', why: 'Old carts have no sum.' },
  ],
  reading_order: ['./src/total.js', 'src/api.js', 'src/api.js'].map((file) => ({ file, why: '' })),
};
const opinions = { overview: { json: REPLY } };
const callsOf = ({ model }: Scenario) =>
  model.requests.filter(({ schemaName }) => schemaName === 'overview');
const stepsIn = (text = '') => text.match(/(?<=^\d\. `)[^`]+/gm);

describe('/review describe', () => {
  it('names only changed files, sets no gate, and is paid for once', async () => {
    const scenario = await startScenario({ change, opinions, pullRequest: { body: 'My words.' } });
    await scenario.command('/review describe');
    await scenario.command('/review describe');
    const [first, second] = scenario.replies;
    expect(first).toMatch(/carry their total[^]*`src\/total.js`: Old carts[^]*2 more files/);
    expect(first).not.toContain('invented');
    expect(stepsIn(first)).toEqual(['src/total.js', 'src/api.js']);
    expect(second).toBe(first);
    expect(scenario.model.requests).toHaveLength(1);
    expect(scenario.gate()).toBeUndefined();
    expect(scenario.pullRequest.body).toBe('My words.');
  });

  it('gives no reading order for a change of one file', async () => {
    const scenario = await startScenario({ change: { 'src/total.js': 'export {};\n' }, opinions });
    await scenario.command('/review describe');
    expect(scenario.replies[0]).toContain('Old carts have no sum.');
    expect(scenario.replies[0]).not.toContain('Read in this order');
  });

  it('gives what code can tell where there is no model', async () => {
    const scenario = await startScenario({ change });
    const access = { models: null, missing: null, secretValues: [] };
    await scenario.command('/review describe', { access });
    const [reply] = scenario.replies;
    expect(reply).toMatch(
      /1 migration, 2 source files[^]*carts.sql`: changes a database[^]*no model/,
    );
    expect(stepsIn(reply)?.slice(1)).toEqual(['src/total.js', 'src/api.js', 'README.md']);
  });

  it('shows a part of every file of a long diff, and keeps the answer as text', async () => {
    const why = ATTACKS.join(' ');
    const overview = { json: { purpose: why, risks: [{ file: 'src/api.js', why }] } };
    const scenario = await startScenario({
      change: { ...change, 'src/long.js': 'export const one = 1;\n'.repeat(900) },
      settings: 'budget: { batch_tokens: 1000 }\n',
      opinions: { overview },
    });
    await scenario.command('/review describe');
    const [{ text }] = callsOf(scenario);
    expect(text).toContain('Carts have totals.');
    expect(text.length).toBeLessThan(7000);
    expect(scenario.replies[0]).toMatch(/Read in this order[^]*rests on a part/);
    expect(liveParts(scenario.replies[0])).toEqual(['heading', 'html', 'html']);
  });
});

describe('`overview: true`', () => {
  const settings = 'overview: true\n';

  it('puts it in every summary, and asks again only when the lines change', async () => {
    const scenario = await startScenario({ change, opinions, settings });
    await scenario.review();
    scenario.push({ 'other.js': 'export {};\n' }, 'main');
    scenario.repository.switchTo('feature').git('rebase', 'main');
    await scenario.review('synchronize');
    await scenario.command('/review describe\n/review override It is late.');
    expect(scenario.summary).toContain(REPLY.purpose);
    expect(callsOf(scenario)).toHaveLength(1);

    scenario.push({ 'README.md': 'Carts have sums.\n' });
    await scenario.review('synchronize');
    expect(callsOf(scenario)).toHaveLength(2);
    expect(callsOf(scenario)[1].text).toContain('cart.sum');
  });

  it('leaves the gate alone when the model fails, and tries again next time', async () => {
    const overview = { status: 400 };
    const scenario = await startScenario({ change, settings, opinions: { overview } });
    await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'success', title: 'Ready: no findings' });
    expect(scenario.summary).toContain('gave no overview');
    scenario.opinions = opinions;
    await scenario.command('/review');
    expect(scenario.summary).toContain(REPLY.purpose);
  });
});
