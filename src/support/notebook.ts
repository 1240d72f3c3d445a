import { parseJson } from './parse-json.js';

/** A Jupyter notebook as its author wrote it. */
interface BareNotebook {
  /** Still a notebook, with every line in its place. The lines of outputs are empty. */
  text: string;
  /** The numbers of the lines that running the notebook writes. */
  outputLines: ReadonlySet<number>;
}

/** Where results are stored, as the keys that lead there. */
const OUTPUT_PLACE =
  /^\/(?:(?:worksheets\/\/)?cells\/\/(?:outputs|attachments)|metadata\/widgets)$/;
const ONLY_FRAME = /^\s*(?:"(?:outputs|attachments|widgets)":\s*)?[[\]{}]*,?\s*$/;
const RUN_NUMBER = /^\s*"execution_count": *(?:\d+|null),?\s*$/;

export function isNotebook(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

/** Null for what is not JSON, in which nothing can be known to be an output. */
export function withoutOutputs(notebook: string): BareNotebook | null {
  if (parseJson(notebook) === undefined) return null;
  const spans: [number, number][] = [];
  let [text, offset, line] = ['', 0, 1];
  for (const [start, end] of findOutputs(notebook)) {
    const [kept, breaks] = [notebook.slice(offset, start), countBreaks(notebook.slice(start, end))];
    line += countBreaks(kept);
    spans.push([line, line + breaks]);
    line += breaks;
    text += kept + '\n'.repeat(breaks);
    offset = end;
  }
  text += notebook.slice(offset);
  const lines = text.split('\n');
  const outputLines = new Set(
    lines.flatMap((each, index) => (RUN_NUMBER.test(each) ? index + 1 : [])),
  );
  for (const [first, last] of spans) {
    for (let number = first; number <= last; number++) {
      if (ONLY_FRAME.test(lines[number - 1] ?? '')) outputLines.add(number);
    }
  }
  return { text, outputLines };
}

/**
 * The offsets between the brackets of each output. `JSON.parse` keeps no positions. jsonc-parser
 * does, but it recurses, so a deeply nested file would overflow the stack.
 */
function findOutputs(json: string): [number, number][] {
  const found: [number, number][] = [];
  const open: { place: string; start: number; isList: boolean }[] = [];
  const tokens = /["[\]{}]/g;
  let lastString = '';
  for (let token = tokens.exec(json); token !== null; token = tokens.exec(json)) {
    if (token[0] === '"') {
      tokens.lastIndex = endOfString(json, token.index) + 1;
      lastString = json.slice(token.index + 1, tokens.lastIndex - 1);
    } else if ('[{'.includes(token[0])) {
      const parent = open.at(-1);
      const key = parent?.isList ? '' : lastString.slice(0, 20).replace(/^$|\//g, '?');
      const place = parent === undefined ? '' : `${parent.place.slice(0, 60)}/${key}`;
      open.push({ place, start: tokens.lastIndex, isList: token[0] === '[' });
    } else {
      const closed = open.pop();
      if (closed && OUTPUT_PLACE.test(closed.place)) found.push([closed.start, token.index]);
    }
  }
  return found;
}

function endOfString(json: string, start: number): number {
  let end = start + 1;
  while (json[end] !== '"') end += json[end] === '\\' ? 2 : 1;
  return end;
}

function countBreaks(text: string): number {
  return text.split('\n').length - 1;
}
