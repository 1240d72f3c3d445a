import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import typescript from 'typescript';

/**
 * Writes the declarations that a source file reaches, file by file. The whole compiler would take
 * twenty times as long, on every install from git.
 */
export async function writeTypes(entry, folder) {
  const files = new Set([entry]);
  for (const file of files) {
    const { outputText, diagnostics } = typescript.transpileDeclaration(
      await readFile(file, 'utf8'),
      { fileName: file },
    );
    if (diagnostics.length > 0) throw new Error(`${file}: ${diagnostics[0].messageText}`);
    const target = join(folder, relative('src', file)).replace(/\.ts$/, '.d.ts');
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, outputText);
    for (const [, name] of outputText.matchAll(/from '(\.[^']+)\.js'/g)) {
      files.add(join(dirname(file), `${name}.ts`));
    }
  }
}
