// Lets Node import TypeScript, and gives each test file its own copy of the helpers in test/.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';

const TESTS = new URL('../../', import.meta.url).href;
const GLOBALS = new URL('jest-globals.js', import.meta.url).href;
/** These hold nothing that belongs to one test file, and some are slow to set up. */
const SHARED = ['support/runner/', 'support/github/'].map((folder) => TESTS + folder);

export async function resolve(specifier, context, nextResolve) {
  const { parentURL } = context;
  const file = parentURL === undefined ? '' : new URL(parentURL).search;
  if (specifier === '@jest/globals') return { url: GLOBALS + file, shortCircuit: true };
  const url = typeScriptSource(specifier, parentURL);
  if (url === null) return nextResolve(specifier, context);
  const isOwn = url.startsWith(TESTS) && !SHARED.some((folder) => url.startsWith(folder));
  return { url: isOwn ? url + file : url, shortCircuit: true };
}

function typeScriptSource(specifier, parentURL) {
  if (!specifier.startsWith('.') || parentURL.includes('/node_modules/')) return null;
  const url = new URL(specifier.replace(/\.js$/, '.ts'), parentURL);
  return url.pathname.endsWith('.ts') && existsSync(url) ? url.href : null;
}

const compiled = new Map();

export async function load(url, context, nextLoad) {
  if (!new URL(url).pathname.endsWith('.ts')) return nextLoad(url, context);
  const path = fileURLToPath(url);
  if (!compiled.has(path)) compiled.set(path, compile(path));
  return { format: 'module', source: await compiled.get(path), shortCircuit: true };
}

async function compile(path) {
  const options = { loader: 'ts', target: 'node20.19', sourcemap: 'inline', sourcesContent: false };
  return (await transform(readFileSync(path, 'utf8'), { ...options, sourcefile: path })).code;
}
