const EXTENSIONS = {
  typescript: ['ts', 'mts', 'cts'],
  tsx: ['tsx'],
  javascript: ['js', 'jsx', 'mjs', 'cjs'],
  python: ['py', 'pyi'],
  go: ['go'],
  java: ['java'],
  rust: ['rs'],
  ruby: ['rb', 'rake'],
  'c-sharp': ['cs'],
  // The C++ grammar reads C too.
  cpp: ['c', 'h', 'cc', 'cpp', 'cxx', 'hpp', 'hh', 'hxx'],
  php: ['php'],
};

export type Grammar = keyof typeof EXTENSIONS;

/** The file extensions of each grammar. */
export const GRAMMARS: Readonly<Record<Grammar, readonly string[]>> = EXTENSIONS;

export const RUNTIME_FILE = 'web-tree-sitter/web-tree-sitter.wasm';

export function grammarFile(grammar: string): string {
  return `@vscode/tree-sitter-wasm/wasm/tree-sitter-${grammar}.wasm`;
}
