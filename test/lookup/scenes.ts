import type { Files } from '../support/repository.js';
import { lines, type Scene } from '../support/review.js';
import type { ScriptedRequest } from '../support/scripted-model.js';
import { reviewBy } from '../review/scenes.js';

export function contextIn({ text }: ScriptedRequest): string {
  return /<(context-\w+)>\n(.*)\n<\/\1>/s.exec(text)?.[2] ?? '';
}

export function diffIn({ text }: ScriptedRequest): string {
  return /<(diff-\w+)>\n(.*)\n<\/\1>/s.exec(text)?.[2] ?? '';
}

export async function contextOf(base: Files, head: Files, scene: Partial<Scene> = {}) {
  const { panelRequests } = await reviewBy({ correctness: [] }, { base, head, ...scene });
  return panelRequests.map(contextIn).join('\n');
}

export function pathsIn(context: string): string[] {
  return Array.from(context.matchAll(/^## (\S+)/gm), ([, path]) => path);
}

export function steps(from: number, to: number): string[] {
  return Array.from({ length: to - from + 1 }, (_, index) => `  step(${from + index});`);
}

/** `applyDiscount`, whose last statement is on line 9. */
export function discount(last = 'return price;', parameters = 'price'): string {
  return lines(
    "import { roundCents } from './money.js';",
    `export function applyDiscount(${parameters}) {`,
    ...steps(3, 8),
    `  ${last}`,
    '}',
  );
}

export function caller(name: string, callee = 'applyDiscount', from = './discount.js'): string {
  return lines(
    `import { ${callee} } from '${from}';`,
    `export function ${name}(cart) {`,
    `  return ${callee}(cart.sum);`,
    '}',
  );
}
