import { lstat, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { exportPersona, isUneditedExport, type ExportTarget } from '../personas/export-personas.js';
import type { Persona } from '../personas/persona.js';
import { decodeText } from '../support/decode-text.js';
import { countOf } from '../support/words.js';
import { readWorkingPolicy, type Workspace } from './workspace.js';

export async function readPersonas(
  workspace: Workspace,
): Promise<{ root: string; all: Persona[] }> {
  const { root, personas, documentPersonas } = await readWorkingPolicy(workspace);
  return { root, all: [...personas, ...documentPersonas] };
}

/** Writes the personas as agent files, and says what it does as it goes. */
export async function* writeAgentFiles(
  to: ExportTarget,
  workspace: Workspace,
): AsyncGenerator<string> {
  const { root, all } = await readPersonas(workspace);
  let written = 0;
  for (const { path, text } of all.map((persona) => exportPersona(persona, to))) {
    const file = join(root, path);
    if (text === null) {
      yield `Left out ${path}: ${to} takes no brief of that length.`;
    } else if (await mayOverwrite(file)) {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, text);
      written++;
    } else {
      yield `Kept ${path}, which was edited. Delete it to export it again.`;
    }
  }
  yield `Wrote ${countOf(written, 'persona')} for ${to}.`;
}

async function mayOverwrite(file: string): Promise<boolean> {
  const existing = await lstat(file).catch(() => null);
  return (
    existing === null || (existing.isFile() && isUneditedExport(decodeText(await readFile(file))))
  );
}
