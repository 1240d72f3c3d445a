import javascript from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import importRules from './scripts/import-rules.js';

/** The folders of src/, top first. A folder imports from the rows below its own. */
const ROWS = [
  ['cli'],
  ['app', 'action', 'mcp', 'api'],
  ['local'],
  ['tasks'],
  ['review'],
  ['todos'],
  ['plans', 'stack', 'rules', 'knowledge'],
  ['panel'],
  ['triage', 'lookup', 'fixes'],
  ['report', 'stats'],
  ['diff', 'config', 'findings', 'personas'],
  ['github', 'git', 'model', 'code'],
  ['support'],
];
const ENTRIES = ROWS.slice(0, 2).flat();

/** The only imports within a row. None may be answered by one in the other direction. */
const SIDEWAYS = { diff: ['config', 'personas'], config: ['findings'], code: ['git'] };

/** Each of these libraries is known to one folder only. */
const LIBRARY_OWNERS = {
  app: ['probot'],
  action: ['@actions/*'],
  cli: ['commander'],
  mcp: ['@modelcontextprotocol/*'],
  github: ['@octokit/*'],
  git: ['node:child_process'],
  model: ['ai', '@ai-sdk/*'],
  code: ['@secretlint/*', 'web-tree-sitter'],
};

function libraryLimits(folder) {
  const foreign = Object.entries(LIBRARY_OWNERS)
    .filter(([owner]) => owner !== folder)
    .map(([owner, group]) => ({ group, message: `Only ${owner}/ uses this library.` }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: foreign }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  javascript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**', 'bench/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports: importRules },
    rules: {
      'imports/direction': ['error', { rows: ROWS, sideways: SIDEWAYS }],
      'imports/no-circle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'no-console': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ENTRIES.map((entry) => `src/${entry}/**`),
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only entries read the environment.' },
      ],
    },
  },
  ROWS.flat().map(libraryLimits),
);
