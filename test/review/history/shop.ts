import { modelFinding } from '../../support/panel-script.js';
import type { Scenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';

export const text = (...lines: (string | string[])[]) => `${lines.flat().join('\n')}\n`;

/** Lines that keep two edits in different hunks. */
export const filler = (name: string, count = 10) =>
  Array.from({ length: count }, (_, index) => `export const ${name}${index} = ${index};`);

const defect = (file: string, severity: string, quote: string, title: string, why: string) =>
  modelFinding({ file, severity, quote, title, why });

export const INJECTION = defect(
  'src/orders/search.js',
  'P0',
  "export const search = (db, term) => db.query('SELECT * FROM orders WHERE name = ' + term);",
  'The search term reaches SQL unescaped',
  'A term with a quote in it returns the orders of every customer. Pass it as a parameter.',
);
export const DIVISION = defect(
  'src/prices/mean.js',
  'P1',
  'export const mean = (total, count) => total / count;',
  'Division by zero on an empty list',
  'An empty list makes the divisor zero, so the result is NaN. Return early for it.',
);
export const ROUNDING = defect(
  'src/taxes/tax.js',
  'P2',
  'export const tax = (price) => Math.floor(price * 0.2);',
  'Tax is always rounded down',
  'Every invoice loses up to a cent, and refunds gain one. Round to the nearest.',
);
export const TIMEOUT = defect(
  'src/rates/load.js',
  'P1',
  'export const load = (address) => fetch(address);',
  'The request has no time limit',
  'A stalled server holds the checkout forever. Pass an abort signal.',
);

type Defect = typeof INJECTION;

/** A file for each defect, with the defect on line 11. */
export const filesWith = (...defects: Defect[]) =>
  Object.fromEntries(defects.map(({ file, quote }) => [file, around(quote)]));

export const around = (line: string) => text(filler('above'), line, filler('below'));

/** A persona that reports each defect whose code the diff adds. */
export const spotting =
  (...defects: Defect[]) =>
  (request: ScriptedRequest) =>
    defects.filter(({ quote }) => blockOf('diff', request).includes(`+${quote}`));

/** A judge that knows the status of findings by their titles. Any other is open. */
export const judging = (statuses: Record<string, string>) => (request: ScriptedRequest) => ({
  json: {
    findings: [...request.text.matchAll(/^id: (\w+)\n(.*)$/gm)].map(([, id, title]) => ({
      id,
      status: statuses[title] ?? 'open',
      reason: statuses[title] === 'resolved' ? 'Line 11 now handles it.' : 'Refunds still lose it.',
    })),
  },
});

export function blockOf(name: string, { text }: ScriptedRequest) {
  return new RegExp(`^<(${name}-\\w+)>\n(.*?)\n</\\1>$`, 'ms').exec(text)?.[2] ?? '';
}

/** Reviews the head, and tells what the model was sent for it. */
export async function reviewAgain(scenario: Scenario) {
  const start = scenario.model.requests.length;
  const { report } = await scenario.review('synchronize');
  const requests = scenario.model.requests.slice(start);
  const asked = (schema: string) => requests.filter(({ schemaName }) => schemaName === schema);
  const rows = asked('findings').flatMap((request) => blockOf('diff', request).split('\n'));
  const matching = (pattern: RegExp) => [
    ...new Set(rows.flatMap((row) => pattern.exec(row)?.[1] ?? [])),
  ];
  const [paths, changes] = [matching(/^## (\S+)/).sort(), matching(/^\d*([+-].*)/)];
  return { report: report!, requests, asked, paths, changes };
}

/** The first comment of the thread on a defect, without its marker. */
export function threadOn({ pullRequest }: Scenario, { title }: Defect) {
  const thread = pullRequest.threads.find(({ comments }) => comments[0].body.includes(title))!;
  return { isResolved: thread.isResolved, text: thread.comments[0].body.replace(/^.*\n/, '') };
}
