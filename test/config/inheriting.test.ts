import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseReference } from '../../src/config/extends.js';
import { combineLayers } from '../../src/config/inherit-settings.js';
import { readLayer } from '../../src/config/load-settings.js';

const names = { personas: ['security', 'testing'], rules: ['secrets'] };

/** The nearest file first. */
function combine(...texts: string[]) {
  const layers = texts.map((text, index) => readLayer({ name: `${index}.yml`, text }, names));
  return combineLayers(layers, names);
}

it('merges groups by key and joins lists, and lets no default cover an inherited value', () => {
  const nearer = 'ignore: ["!a/b"]\nGate: { on_incomplete: pass }\ndepth: quick\ninline:';
  const inherited = 'ignore: [a]\ngate: { fail_on: high }\ndepth: thorough\ninline: { max: 3 }';
  expect(combine(nearer, inherited)).toMatchObject({
    ignore: ['a', '!a/b'],
    gate: { fail_on: 'P1', on_incomplete: 'pass' },
    depth: 'quick',
    inline: { max: 3 },
  });
});

it('gives the nearer file the last word on a persona', () => {
  const settings = combine(
    'personas: { never: [Testing] }',
    'personas: { always: [testing, security] }',
  );
  expect(settings.personas).toEqual({ always: ['security'], never: ['testing'] });
});

it('names the files whose lists are too long together', () => {
  const text = JSON.stringify({ ignore: Array(300).fill('a') });
  expect(() => combine(text, text)).toThrow(/0\.yml and 1\.yml[^]*500[^]*ignore/);
});

it('takes each value from the nearest file that sets it, and each list from all', () => {
  const file = fc.record(
    {
      ignore: fc.array(fc.constantFrom('a', 'b', '!a'), { maxLength: 3 }),
      inline: fc.record({ max: fc.nat(50) }, { requiredKeys: [] }),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(fc.array(file, { maxLength: 4 }), (files) => {
    const { ignore, inline } = combine(...files.map((each) => JSON.stringify(each)));
    expect(ignore).toEqual(files.toReversed().flatMap((each) => each.ignore ?? []));
    expect(inline.max).toBe(
      files.map((each) => each.inline?.max).find((max) => max !== undefined) ?? 15,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it.each(['', '..', 'a/..', 'a/b/c', 'a:../b.yml', 'a:b.txt', 'a b', 'a@main'])(
  'refuses the reference "%s"',
  (text) => expect(parseReference(text)).toBeNull(),
);
