import { createHash } from 'node:crypto';
import { findingsReply, modelFinding, panel, personaOf } from '../test/support/panel-script.js';
import type { ScriptedRequest } from '../test/support/scripted-model.js';

const DEFECTS = [
  ['The value may be missing', 'Nothing checks for a missing value, so this throws. Check it.'],
  ['An absent value throws', 'No guard precedes the use of the value. Return early without it.'],
  ['Two callers race', 'Both write the state at once, and one update is lost. Take a lock.'],
  ['Secrets reach the log', 'Whoever reads the log learns the token. Leave it out.'],
];
const FINDINGS_PER_REPLY = 3;
/** Few enough that personas meet on the same lines. */
const LINES_IN_PLAY = 6;

interface Line {
  file: string;
  line: number;
  quote: string;
}

function pick<Item>(items: readonly Item[], ...seed: unknown[]) {
  const hash = createHash('sha256').update(JSON.stringify(seed)).digest();
  return items[hash.readUInt32BE() % items.length];
}

/** A spread of the lines that the diff adds or the document holds. */
function linesOf({ text }: ScriptedRequest): Line[] {
  const [, , kind, block = ''] = /^<((diff|document)-\w+)>\n(.*?)\n<\/\1>$/ms.exec(text) ?? [];
  const row = kind === 'diff' ? /^(\d+)\+(.*\w{4}.*)$/gm : /^(\d+) (.*\w{4}.*)$/gm;
  const lines = block.split(/^## /m).flatMap((part) => {
    const file = part.split('\n', 1)[0].replace(/ \(.*/, '');
    return [...part.matchAll(row)].map(([, line, quote]) => ({ file, line: Number(line), quote }));
  });
  return lines.filter((_, index) => index % Math.ceil(lines.length / LINES_IN_PLAY) === 0);
}

function lookUp({ file, line, quote }: Line, persona: string | null) {
  const name = pick(quote.match(/\w{4,}/g)!, persona);
  return {
    toolCalls: [
      { name: 'read_file', input: { path: file, from: line, to: line + 20 } },
      { name: 'find_symbol', input: { name } },
      // A single letter matches more than a search may collect.
      { name: 'search', input: { text: persona === 'correctness' ? 'e' : name } },
      { name: 'list_files', input: { path: file.replace(/\/?[^/]*$/, '') } },
    ],
  };
}

function findingAt(line: Line, seed: unknown[]) {
  const [title, why] = pick(DEFECTS, 'defect', seed);
  return modelFinding({
    ...line,
    title,
    why,
    ...pick([{}, {}, {}, { line: line.line + 2 }, { quote: 'a line that nobody wrote' }], seed),
    severity: pick(['P0', 'P1', 'P2', 'P2', 'P3'], 'severity', seed),
    confidence: pick([0.95, 0.85, 0.7, 0.3], 'confidence', seed),
    fix: pick([null, line.quote.replace(/\w{4,}/, '$&Checked')], 'fix', seed),
    route: pick(['auto', 'confirm', 'manual'], 'route', seed),
    kind: pick(['error', 'omission'], 'kind', seed),
  });
}

const mayLookUp = ({ toolNames, toolResults }: ScriptedRequest) =>
  toolNames.length > 0 && toolResults.length === 0;

function review(request: ScriptedRequest) {
  const [persona, lines] = [personaOf(request), linesOf(request)];
  if (lines.length === 0) return [];
  if (mayLookUp(request)) return lookUp(pick(lines, persona), persona);
  const seeds = Array.from({ length: FINDINGS_PER_REPLY }, (_, turn) => [persona, turn, lines[0]]);
  return findingsReply(
    seeds.map((seed) => findingAt(pick(lines, 'line', seed), seed)),
    { residual_risks: [pick(DEFECTS, persona)[1]], testing_gaps: ['No test has an empty list.'] },
  );
}

function edit({ text }: ScriptedRequest) {
  const findings = [...text.matchAll(/^## (\d+)\./gm)].map(([, number]) => Number(number));
  return {
    json: { groups: [{ findings: findings.slice(0, 2), title: 'One cause', why: 'Two signs.' }] },
  };
}

function verify(request: ScriptedRequest) {
  if (mayLookUp(request)) return { toolCalls: [{ name: 'list_files', input: {} }] };
  const claim = /^<claim-\w+>$/m.exec(request.text)?.[0];
  const json = {
    reason: 'The code around the line decides it.',
    verdict: pick(['confirmed', 'confirmed', 'refuted', 'uncertain'], claim),
    severity: pick([null, null, 'P2'], 'severity', claim),
    fix_is_sound: pick([true, true, false], 'fix', claim),
  };
  return { json };
}

/** Gives every step of a review work to do. Each reply follows from its request alone. */
export const busyPanel = panel({ '*': review, edit, verdict: verify });
