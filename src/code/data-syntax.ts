import { posix } from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { parseAllDocuments, visit, type Document } from 'yaml';
import { stripByteOrderMark } from '../support/decode-text.js';
import { parseJson } from '../support/parse-json.js';

export interface DataSyntaxError {
  line: number;
  /** A phrase without a full stop. */
  message: string;
}

type DataFormat = 'json' | 'jsonc' | 'yaml';

interface Mistake {
  offset: number;
  message: string;
}

/** Files whose readers accept comments and trailing commas. */
const JSONC_NAME =
  /\.(?:jsonc|code-workspace|code-snippets)$|^(?:.*[.-])?[tj]sconfig.*\.json$|^\..+rc\.json$|^\.?(?:devcontainer(?:-feature)?|api-extractor|typedoc|tsdoc|tslint|deno|biome|turbo|nx|project|angular|rush|renovate|cspell|wrangler|knip|dprint|markdownlint|pyrightconfig|language-configuration|launchsettings|appsettings|global|omnisharp|opencode)(?:\..+)?\.json$|-(?:color|icon)-theme\.json$/;
const JSONC_FOLDER =
  /(?:^|\/)(?:\.(?:vscode|devcontainer|zed|cursor|theia)|(?:ts|typescript-)configs?)\//;
const MOST_REPAIRS = 10;
const DEEP_INDENT = ' '.repeat(80);

export function dataFormatOf(path: string): DataFormat | null {
  const lowered = path.toLowerCase();
  if (/\.ya?ml$/.test(lowered)) return 'yaml';
  if (JSONC_NAME.test(posix.basename(lowered))) return 'jsonc';
  if (!lowered.endsWith('.json')) return null;
  return JSONC_FOLDER.test(lowered) ? 'jsonc' : 'json';
}

/** The first mistake in a JSON or YAML file. Null if there is none, and for any other file. */
export function dataSyntaxError(path: string, text: string): DataSyntaxError | null {
  const format = dataFormatOf(path);
  if (format === null) return null;
  const source = stripByteOrderMark(text).replaceAll('\r\n', '\n');
  const mistake = format === 'yaml' ? yamlMistake(source) : jsonMistake(source, format);
  if (mistake === null) return null;
  const offset = Math.min(mistake.offset, source.trimEnd().length);
  return { line: source.slice(0, offset).split('\n').length, message: mistake.message };
}

/** As much of a JSON text as can be read, with or without comments. */
export function readLooseJson(text: string): unknown {
  return parse(stripByteOrderMark(text), [], { allowTrailingComma: true });
}

function jsonMistake(text: string, format: 'json' | 'jsonc'): Mistake | null {
  // Many times faster than the parser that can say where the mistake is.
  if (parseJson(text) !== undefined) return null;
  const isLoose = format === 'jsonc';
  const errors: ParseError[] = [];
  parse(text, errors, {
    disallowComments: !isLoose,
    allowTrailingComma: isLoose,
    allowEmptyContent: isLoose,
  });
  const [first] = errors;
  if (first === undefined) return null;
  const before = text.slice(0, first.offset).trimEnd();
  if (before.endsWith(',') && /[\]}]/.test(text.charAt(first.offset))) {
    return { offset: before.length - 1, message: 'Trailing comma' };
  }
  const name = printParseErrorCode(first.error).replace('InvalidCommentToken', 'UnexpectedComment');
  const message = name.replace(/(?<=.)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return { offset: first.offset, message };
}

/** A mistake counts only if libyaml and its ports, which most tools use, would also refuse it. */
function yamlMistake(text: string, repairs = 0): Mistake | null {
  const mistake = strictYamlMistake(text);
  const repaired = mistake && withContinuationIndented(text, mistake);
  if (repaired === null) return mistake;
  const remaining = repairs < MOST_REPAIRS ? yamlMistake(repaired, repairs + 1) : null;
  return remaining && mistake;
}

/** An unknown tag is only a warning, and most readers accept a repeated key. */
function strictYamlMistake(text: string): Mistake | null {
  for (const document of parseAllDocuments(text, { prettyErrors: false, uniqueKeys: false })) {
    const error = document.errors.find(({ message }) => !message.startsWith('Comments must be'));
    const mistake = error
      ? { offset: error.pos[0], message: error.message }
      : unresolvedAlias(document);
    if (mistake !== null) return mistake;
  }
  return null;
}

/** The standard wants the later lines of a quoted or bracketed value indented; libyaml does not. */
function withContinuationIndented(text: string, { offset, message }: Mistake): string | null {
  const quote = /^Missing closing (["'])/.exec(message)?.[1];
  if (quote === undefined && !message.includes('sufficiently indented')) return null;
  const start = quote === undefined ? text.lastIndexOf('\n', offset) : offset;
  const closer = quote === undefined ? /[\]}] *(?:#.*)?$/m : new RegExp(`${quote} *(?:#.*)?$`, 'm');
  const length = text.slice(start).search(closer);
  if (length <= 0) return null;
  const indented = text.slice(start, start + length).replaceAll('\n', `\n${DEEP_INDENT}`);
  return text.slice(0, start) + indented + text.slice(start + length);
}

function unresolvedAlias(document: Document): Mistake | null {
  const anchors = new Set<string>();
  const mistakes: Mistake[] = [];
  visit(document, {
    Value(_key, { anchor }) {
      if (anchor !== undefined) anchors.add(anchor);
    },
    Alias(_key, { source, range }) {
      if (anchors.has(source)) return;
      mistakes.push({
        offset: range?.[0] ?? 0,
        message: `No anchor named "${source}" comes first`,
      });
    },
  });
  return mistakes[0] ?? null;
}
