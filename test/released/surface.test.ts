import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { temporaryFolder } from '../support/repository.js';
import { stored } from './fixtures.js';
import { factsOfJson, factsOfSchema, lostFacts } from './surface/facts.js';
import { PARTS } from './surface/parts.js';
import { factsOfDeclarations } from './surface/types.js';

it.each(Object.entries<string[]>(stored('surface')))(
  'all that the release promised still holds: %s',
  async (part, released) => {
    expect(lostFacts(released, await PARTS[part]!())).toEqual([]);
  },
);

describe('an addition passes, and a removal or a changed type fails', () => {
  function expectOnlyFirstToPass(released: string[], added: string[], ...broken: string[][]) {
    expect(lostFacts(released, added)).toEqual([]);
    for (const facts of broken) expect(lostFacts(released, facts)).not.toEqual([]);
  }

  it('in JSON', () => {
    const of = (...items: object[]) => factsOfJson({ items });
    expectOnlyFirstToPass(
      of({ line: 1, fix: null }),
      of({ line: 2, fix: 'text', places: [] }),
      of({ line: 1 }),
      of({ line: 1, fix: null }, { line: '1', fix: null }),
    );
  });

  it('in a schema', () => {
    const of = (properties: object, required?: string[]) =>
      factsOfSchema('', { properties, required });
    const mode = { type: 'string', enum: ['a', 'b'] };
    expectOnlyFirstToPass(
      of({ mode }),
      of({ mode: { ...mode, enum: ['a', 'b', 'c'] }, depth: mode }),
      of({ mode: { ...mode, enum: ['a'] } }),
      of({ mode: { type: 'boolean' } }),
      of({ mode, depth: mode }, ['depth']),
    );
  });

  it('in the types', () => {
    function of(fields: string) {
      const file = join(temporaryFolder(), 'index.d.ts');
      writeFileSync(file, `export interface Report { items: { ${fields} }[] }`);
      return factsOfDeclarations(file);
    }
    expectOnlyFirstToPass(
      of(`side: 'new' | 'old'`),
      of(`side: 'new' | 'old' | 'both'; line: number`),
      of(`side: 'new'`),
      of(`side?: 'new' | 'old'`),
    );
  });
});
