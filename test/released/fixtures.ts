import { readFileSync } from 'node:fs';

export function storedText(name: string) {
  return readFileSync(new URL(`version-1/${name}`, import.meta.url), 'utf8');
}

export function stored(name: string): any {
  return JSON.parse(storedText(`${name}.json`));
}
