import { credentialFormOf } from '../code/credential-files.js';
import { dataFormatOf, dataSyntaxError, type DataSyntaxError } from '../code/data-syntax.js';
import { MASK } from '../code/secret-masker.js';
import { isSettingsPath } from '../config/load-settings.js';
import { textOf, type ChangedFile } from '../diff/change.js';
import { isLockfile, roleOf } from '../diff/file-role.js';
import { readFile, type Tree } from '../git/tree.js';
import { nearestChangedLine, readHeadLines } from './head-lines.js';
import type { Rule, RuleHit } from './rule.js';
import { isSample } from './samples.js';

/** Nothing installs, builds or runs while one of these is broken. */
const ESSENTIAL =
  /^(?:(?:package|composer|tsconfig)\.json|pnpm-workspace\.yaml|(?:action|\.gitlab-ci|\.github\/workflows\/[^/]+)\.ya?ml)$/i;
const TEMPLATE_PATH = /(?:^|[/._-])(?:templates?|tmpl|tpl|jinja2?|skeleton|stubs?)[/._-]|\{\{/i;
const TEMPLATE_TEXT = /(?<!\$)\{\{[^{}\n]*\}\}|\{%|<%|^[ \t]*[#$](?:if|foreach)\b/m;
/** What a build step fills in, as Maven does `@version@`. */
const PLACEHOLDER = /@[\w.-]+@|%\w+%|\$\{{1,2}[^{}\n]+\}{1,2}|\$\{?\w+|\b__\w+__/g;
const STRING = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/g;
const CONFLICT = /^<{7} /m;
/** Parsing more would take seconds, and a larger file is written by a program. */
const MOST_YAML_CHARACTERS = 300_000;

export const invalidSyntax: Rule = {
  name: 'invalid-syntax',
  description: 'A JSON or YAML file that the change leaves unreadable.',
  staysApart: true,
  async check({ baseTree, headTree }, { files }) {
    const read = await readHeadLines(files.filter(isChecked), headTree);
    const hits: RuleHit[] = [];
    for (const { file, runs } of read.filter(({ isWhole }) => isWhole)) {
      const error = findMistake(file, textOf(runs.flat()));
      if (error !== null && (await parsedBefore(file, baseTree))) hits.push(...hit(file, error));
    }
    return hits;
  },
};

function isChecked({ path, oldPath, status, kind, hunks }: ChangedFile): boolean {
  if (status === 'deleted' || kind !== 'text' || hunks.length === 0) return false;
  if (dataFormatOf(path) === null || isSettingsPath(path) || isLockfile(path)) return false;
  // Its masked text is not the text that its reader gets.
  if (credentialFormOf(path) ?? credentialFormOf(oldPath)) return false;
  return ESSENTIAL.test(path) || !(isSample(path) || roleOf(path) === 'test');
}

function findMistake({ path, status }: ChangedFile, text: string): DataSyntaxError | null {
  const error = syntaxErrorIn(path, text);
  if (error === null || text.trim() === '' || CONFLICT.test(text)) return null;
  if (ESSENTIAL.test(path)) return error;
  const isTemplate = TEMPLATE_PATH.test(path) ? TEMPLATE_TEXT.test(text) : false;
  if (isTemplate || TEMPLATE_TEXT.test(text.replace(STRING, ''))) return null;
  if (dataFormatOf(path) === 'yaml') return syntaxErrorIn(path, filledIn(text));
  const lines = text.split('\n');
  // Outside a string, a placeholder may stand for any piece of JSON.
  if (lines[error.line - 1]?.replace(STRING, '').match(PLACEHOLDER)) return null;
  return status === 'added' && isJsonDialect(path, lines, error) ? null : error;
}

/** YAML as a build step leaves it. A placeholder on a line of its own stands for whole lines. */
function filledIn(text: string): string {
  const fill = (line: string): string =>
    line.replace(PLACEHOLDER, '').trim() === '' ? '' : line.replace(PLACEHOLDER, 'value');
  return text.split('\n').map(fill).join('\n');
}

/** A new file with comments, a value on each line or no JSON at all is not for a strict reader. */
function isJsonDialect(path: string, lines: string[], { message }: DataSyntaxError): boolean {
  if (dataFormatOf(path) !== 'json') return false;
  const opensAsJson = /^\s*[[{]/.test(lines.join(''));
  return (
    !opensAsJson || message === 'Unexpected comment' || syntaxErrorIn(path, lines[0] ?? '') === null
  );
}

/** The mask has brackets, which mean something in YAML. */
function syntaxErrorIn(path: string, text: string): DataSyntaxError | null {
  if (dataFormatOf(path) === 'yaml' && text.length > MOST_YAML_CHARACTERS) return null;
  return dataSyntaxError(path, text.replaceAll(MASK, 'masked'));
}

async function parsedBefore({ status, oldPath }: ChangedFile, base: Tree): Promise<boolean> {
  if (status === 'added') return true;
  const text = await readFile(base, oldPath);
  if (text === null) return false;
  const versions = dataFormatOf(oldPath) === 'yaml' ? [text, filledIn(text)] : [text];
  return versions.some((version) => syntaxErrorIn(oldPath, version) === null);
}

function hit(file: ChangedFile, error: DataSyntaxError): RuleHit[] {
  const line = nearestChangedLine(file, error.line);
  if (line === undefined) return [];
  const format = dataFormatOf(file.path) === 'yaml' ? 'YAML' : 'JSON';
  // Only of these is it certain that their reader is as strict as the standard.
  const severity = ESSENTIAL.test(file.path) ? 'P0' : 'P1';
  const why = `Line ${error.line}: ${error.message}. Whatever reads this file will fail on it. Correct the syntax there or just above.`;
  return [{ file: file.path, lines: [line], severity, title: `Not valid ${format}`, why }];
}
