import javascript from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importPlugin from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, top first. A folder imports from its own row and the rows below it. */
const LAYERS = [
  ['app', 'action', 'cli', 'api'],
  ['tasks'],
  ['review', 'knowledge', 'plans', 'stack', 'rules', 'todos', 'stats'],
  ['report'],
  ['diff', 'findings', 'config'],
  ['personas'],
  ['github', 'git', 'model', 'code'],
  ['support'],
];

/** Each of these libraries is known to one folder only. */
const LIBRARY_OWNERS = {
  app: ['probot'],
  action: ['@actions/*'],
  github: ['@octokit/*'],
  git: ['node:child_process'],
  model: ['ai', '@ai-sdk/*'],
  code: ['@secretlint/*', 'web-tree-sitter'],
};

function importLimits(folder, row) {
  const above = LAYERS.slice(0, row).flat();
  const upwards = above.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `${folder}/ lies below ${name}/. See docs/architecture.md.`,
  }));
  const foreign = Object.entries(LIBRARY_OWNERS)
    .filter(([owner]) => owner !== folder)
    .map(([owner, group]) => ({ group, message: `Only ${owner}/ uses this library.` }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...upwards, ...foreign] }] },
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
    plugins: { 'import-x': importPlugin },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'no-console': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: LAYERS[0].map((entry) => `src/${entry}/**`),
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only entries read the environment.' },
      ],
    },
  },
  LAYERS.flatMap((folders, row) => folders.map((folder) => importLimits(folder, row))),
);
