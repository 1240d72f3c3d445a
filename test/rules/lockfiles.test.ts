import { expect, test } from '@jest/globals';
import { lines } from '../support/review.js';
import { findingsOf, hitsIn, placesOf, SAVED } from './hits.js';

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
const needs = (dependencies: object, rest = {}): string => json({ dependencies, ...rest });
const crate = (...rows: string[]): string =>
  lines('[package]', 'name = "app"', '[dependencies]', ...rows);
const project = (list: string): string => lines('[project]', `dependencies = [${list}]`);

const BASE = {
  'js/package.json': needs({ left: '^1.0.0' }, { workspaces: ['packages/*'] }),
  'js/packages/a/package.json': needs({ left: '^1.0.0' }),
  'js/example/package.json': needs({}),
  'js/yarn.lock': lines('# yarn', 'left@^1.0.0, left@^1.1.0:', '  version "1.2.0"'),
  'rs/Cargo.toml': crate('log = "0.4.1"'),
  'rs/Cargo.lock': lines(
    ...['[[package]]', 'name = "app"', 'dependencies = [', ' "log",', ']'],
    ...['[[package]]', 'name = "log"', 'version = "0.4.9"'],
  ),
  'go/go.mod': lines('module a', 'require b.io/c v1.0.0'),
  'go/go.sum': lines('b.io/c v1.0.0 h1:x', 'b.io/c v1.1.0 h1:y'),
  'py/pyproject.toml': project('"httpx>=1"'),
  'py/uv.lock': lines('{ name = "httpx", specifier = ">=1" },'),
  'rb/Gemfile': lines("gem 'rake'", "gem 'rack', '~> 2.0'"),
  'rb/Gemfile.lock': lines('GEM', 'DEPENDENCIES', '  rack (~> 2.0)', '  rake'),
  'library/package.json': needs({}),
};

test.each(SAVED)('a dependency that the lockfile lacks is found (%s)', async (_name, save) => {
  const head = {
    'js/packages/a/package.json': needs({ left: '^1.0.0', right: '2' }),
    'rs/Cargo.toml': crate('log = "0.5"'),
    'go/go.mod': lines('module a', 'require b.io/c v1.2.0'),
    'py/pyproject.toml': project('"httpx>=2"'),
    'rb/Gemfile': lines("gem 'rake'"),
  };
  const findings = await findingsOf(save(head), save(BASE));
  expect(placesOf(findings)).toEqual([
    ...['go/go.mod:2 P1', 'js/packages/a/package.json:4 P1', 'py/pyproject.toml:2 P1'],
    ...['rb/Gemfile:2 P2', 'rs/Cargo.toml:4 P1'],
  ]);
  expect(findings[1]?.why).toMatch(/js\/yarn\.lock.* right\..*yarn install/);
});

test('other edits, what is locked already and packages with no lockfile are left alone', async () => {
  const head = {
    'js/package.json': needs({ left: '^1.1.0' }, { workspaces: ['packages/*'], version: '2' }),
    'js/example/package.json': needs({ right: '2' }),
    'library/package.json': needs({ right: '2' }),
    'rs/Cargo.toml': crate('log = { version = "0.4.5", features = ["std"] }'),
    'go/go.mod': lines('module a', 'require b.io/c v1.1.0'),
    'py/pyproject.toml': project('"HTTPX >= 1"'),
    'rb/Gemfile': lines("gem 'puma'"),
    'rb/Gemfile.lock': lines('GEM', 'DEPENDENCIES', '  puma'),
  };
  expect(await hitsIn(head, BASE)).toEqual([]);
});
