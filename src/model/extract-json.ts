import { parse, type ParseError } from 'jsonc-parser';
import { parseJson } from '../support/parse-json.js';

export interface ExtractedJson {
  /** Undefined when nothing could be salvaged. */
  json: unknown;
  /** False when the JSON was cut off or malformed. */
  isWhole: boolean;
  /** The value as it was written, and the prose around it. */
  source: { before: string; text: string; after: string };
}

interface Container {
  /** The text of each member or item. The last is unfinished when the container is. */
  pieces: string[];
  end: number;
}

/** Brackets in prose, as in "an empty list []", must not pass for an answer. */
const OPENING = /\{(?=\s*")|(?<=^[ \t]*)\[(?=\s*\{)/gm;
const LEADING_THOUGHTS =
  /^\s*[<[](think|thinking|thought|reasoning)[>\]][\s\S]*?([<[]\/\1[>\]]|$)/i;
/** Some chat templates write the opening tag themselves. JSON has no raw line break before one. */
const UNOPENED_THOUGHTS = /^[\s\S]*?(?:\n<\/think>|<\/think>(?=\s*\n))/;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;
const LIST_MEMBER = /^\s*("[^"\\]*")\s*:\s*(?=\[)/;

/**
 * Every outermost JSON value in a reply, whether bare, fenced or amid prose. A repair library such
 * as jsonrepair closes what was cut off, and half a reply would then pass for a whole one.
 */
export function extractJson(reply: string): ExtractedJson[] {
  const text = reply.replace(
    LEADING_THOUGHTS.test(reply) ? LEADING_THOUGHTS : UNOPENED_THOUGHTS,
    '',
  );
  const bare = parseJson(text);
  if (bare !== undefined)
    return [{ json: bare, isWhole: true, source: { before: '', text, after: '' } }];

  const found: ExtractedJson[] = [];
  const opening = new RegExp(OPENING);
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const { pieces, end } = split(text, match.index);
    const source = {
      before: text.slice(0, match.index),
      text: text.slice(match.index, end),
      after: text.slice(end),
    };
    const json = parseLoosely(source.text);
    found.push(
      json === undefined
        ? { json: salvage(match[0], pieces), isWhole: false, source }
        : { json, isWhole: true, source },
    );
    opening.lastIndex = end;
  }
  return found;
}

/** With comments, trailing commas and raw line breaks in strings, which change no meaning. */
function parseLoosely(text: string): unknown {
  const errors: ParseError[] = [];
  const json: unknown =
    parseJson(text) ??
    parse(text.replace(STRING, escapeControls), errors, { allowTrailingComma: true });
  return errors.length === 0 ? json : undefined;
}

function escapeControls(string: string): string {
  return string.replace(/[\n\r\t]/g, (control) => JSON.stringify(control).slice(1, -1));
}

/** Splits the object or list that opens at `start` at its own commas. */
function split(text: string, start: number): Container {
  const pieces: string[] = [];
  let pieceStart = start + 1;
  let depth = 0;
  let isInString = false;
  let index = start;
  // JSON has no raw line break in a string, so a fence that starts a line is never part of it.
  for (; index < text.length && !text.startsWith('\n```', index); index += 1) {
    const character = text[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) index += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') depth += 1;
    else if (character === '}' || character === ']') depth -= 1;
    else if (character === ',' && depth === 1) {
      pieces.push(text.slice(pieceStart, index));
      pieceStart = index + 1;
    }
    if (depth === 0) break;
  }
  return { pieces: [...pieces, text.slice(pieceStart, index)], end: index + 1 };
}

/** Only whole list items are worth keeping: half of a flat object is half an answer. */
function salvage(opening: string, pieces: string[]): unknown {
  const hasItems = (value: unknown): boolean => Array.isArray(value) && value.length > 0;
  if (opening === '[') {
    const items = wholeItems(pieces);
    return hasItems(items) ? items : undefined;
  }
  const members = pieces.flatMap((piece, index) =>
    salvageMember(piece, index === pieces.length - 1),
  );
  return members.some(([, value]) => hasItems(value)) ? Object.fromEntries(members) : undefined;
}

function salvageMember(piece: string, isLast: boolean): [string, unknown][] {
  const whole = isLast && mayGoOn(piece) ? undefined : parseJson(`{${piece}}`);
  if (whole !== undefined) return Object.entries(whole as object);
  const [head, quotedName] = LIST_MEMBER.exec(piece) ?? [];
  if (head === undefined || quotedName === undefined) return [];
  return [[quotedName.slice(1, -1), wholeItems(split(piece, head.length).pieces)]];
}

function wholeItems(pieces: string[]): unknown[] {
  return pieces
    .filter((piece, index) => index < pieces.length - 1 || !mayGoOn(piece))
    .map(parseJson)
    .filter((item) => item !== undefined);
}

/** A number is the one value that still parses after it has been cut. */
function mayGoOn(piece: string): boolean {
  return /\d$/.test(piece.trimEnd());
}
