import { setFlagsFromString } from 'node:v8';

/**
 * V8 would optimise large WebAssembly modules in the background. For grammars and the embedded
 * database that takes more time than it saves, and it holds up the exit. Call this before loading one.
 */
export function leaveWasmUnoptimised(): void {
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
