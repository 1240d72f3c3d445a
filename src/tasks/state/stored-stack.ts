import { z } from 'zod';
import type { Change } from '../../diff/change.js';
import type { Stack } from '../../report/stack.js';

/** A proposal as it was shown, so that the same one is built whatever a model would say next. */
export const storedStackSchema = z.object({
  head: z.string(),
  /** The merge base. */
  base: z.string(),
  layers: z.array(z.object({ title: z.string(), why: z.string() })),
  /** One digit for each changed file, in git's order. Thousands of paths would not fit. */
  layerOfFile: z.string(),
});

type StoredStack = z.output<typeof storedStackSchema>;

export function storeStack({ layers }: Stack, { head, base, files }: Change): StoredStack {
  const indexes = new Map(layers.flatMap((layer, at) => layer.files.map((path) => [path, at])));
  return {
    head,
    base,
    layers: layers.map(({ title, why }) => ({ title, why })),
    layerOfFile: files.map(({ path }) => indexes.get(path) ?? layers.length - 1).join(''),
  };
}

/** Enough of the stack to build it. */
export function restoreStack({ layers, layerOfFile }: StoredStack, { files }: Change): Stack {
  const restored = layers.map((layer, index) => ({
    ...layer,
    files: files.filter((_, at) => layerOfFile[at] === String(index)).map(({ path }) => path),
    lines: 0,
    owners: [],
    dependsOn: [],
  }));
  return { layers: restored, isSuggested: false, reasons: [], source: 'code', checked: 'imports' };
}
