import { expect, test } from '@jest/globals';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import { detectTechnology } from '../../src/lookup/technology.js';
import { CLEAN_ENVIRONMENT, TestRepository, type Files } from '../support/repository.js';

const STACKS: [Files, string[]][] = [
  [{ Gemfile: "gem 'railties', '~> 7.1'\ngem 'sidekiq'\n" }, ['rails 7.1', 'ruby', 'sidekiq']],
  [{ Gemfile: "gem 'rails-html'\n# gem 'rails'\ngem('sinatra')\n" }, ['ruby', 'sinatra']],
  [
    {
      Gemfile: "ruby '3.3.0'\r\ngemspec\r\ngem 'rails', github: 'rails/rails', ref: '4f2'\r\n",
      'Gemfile.lock': '  specs:\n    devise (4.9)\n      railties (>= 4.1)\n    rails (8.0.1)\n',
    },
    ['rails 8.0.1', 'ruby 3.3.0'],
  ],
  [
    { 'Cargo.toml': 'tokio-util = "0.7"\ntokio = { version = "1.40.0" }\nrust-version = "1.84"\n' },
    ['rust 1.84', 'tokio 1.40.0'],
  ],
  [
    { 'requirements-dev.txt': 'pytest-django==4\nflask-cors==3\nSQLAlchemy[asyncio]>=2.0.\n' },
    ['python', 'sqlalchemy 2.0'],
  ],
  [
    {
      'package.json': '{"scripts": {"next": "echo 1"}, "dependencies": {"react": "^18.2.0"}}',
      'app/package.json': '{"dependencies": {"react": "19.1.0"}}',
      'other/package.json': '{"dependencies": {"vue": "3"}}',
    },
    ['react 19.1.0'],
  ],
  [{ 'build.gradle': "id 'org.springframework.boot' version '3.2.1'" }, ['spring-boot 3.2.1']],
];

test.each(STACKS)('the stack of %j', async (files, stack) => {
  const git = new Git(new TestRepository(files).path, CLEAN_ENVIRONMENT);
  expect(await detectTechnology(new GitTree(git, 'HEAD'), ['app/file'])).toEqual(stack);
});
