import { posix } from 'node:path';
import { configuresImports, languageOf } from '../../code/imports/read-imports.js';
import { wordsOf } from '../../code/imports/source.js';
import { linesOf, type ChangedFile, type DiffLine } from '../../diff/change.js';
import { roleOf } from '../../diff/file-role.js';
import { unique } from '../../support/collections.js';
import { listSome } from '../../support/words.js';
import type { RuleHit } from '../rule.js';
import type { Break } from './find-breaks.js';

/** Elsewhere the search path is the build's secret, and the module may be found on it yet. */
const CERTAIN_LANGUAGES = new Set(['javascript', 'python', 'go', 'rust', 'ruby']);
const OFF_THE_MAIN_PATH =
  /(?:^|[/_-])(?:examples?|samples?|demos?|docs?|scripts?|tools|bench\w*|evals?|playgrounds?|templates?|sandbox|archive\w*|legacy|deprecated|old)\/|\.(?:stories|d)\.\w+$/i;
const BUILD_SETTINGS = /(?:^|\/)(?:[\w.-]+\.config\.\w+|pyproject\.toml|setup\.(?:py|cfg))$/;

/** One finding for all the imports of one missing thing. */
export function describeBreaks(
  breaks: readonly [Break, ...Break[]],
  files: readonly ChangedFile[],
  importingLine: (broken: Break) => DiffLine,
): RuleHit {
  const fatal = breaks.find((broken) => breaksMainPath(broken, files));
  const first = fatal ?? breaks[0];
  const { target, name, importer, imported } = first;
  const file = files.find(({ oldPath }) => oldPath === target);
  const places = unique(breaks.map((each) => `\`${each.importer}:${each.imported.line}\``));
  const removed = file?.status === 'modified' ? removalOf(name, file) : undefined;
  const missing = name ?? imported.specifier;
  return {
    file: removed ? target : importer,
    lines: [removed ?? importingLine(first)],
    severity: fatal ? 'P0' : 'P1',
    title: `\`${missing}\` is still imported but no longer ${name === null ? 'exists' : 'exported'}`,
    why: `${causeOf(first, file)}, so the import fails in ${listSome(places, 5)}. Update the import${places.length > 1 ? 's' : ''}, or keep what is imported.`,
  };
}

function causeOf({ target, name, importer }: Break, file: ChangedFile | undefined): string {
  if (file?.status === 'deleted') return `The change deletes \`${target}\``;
  if (file?.status === 'renamed') return `The change moves \`${target}\` to \`${file.path}\``;
  if (name !== null) return `The change removes \`${name}\` from \`${target}\``;
  return `From \`${posix.dirname(importer)}\` this path no longer leads to \`${target}\``;
}

function removalOf(name: string | null, file: ChangedFile): DiffLine | undefined {
  const lines = linesOf(file).filter(
    ({ kind, text }) => kind === 'removed' && wordsOf(text).has(name ?? ''),
  );
  return lines.find(({ text }) => /^\w/.test(text)) ?? lines[0];
}

function breaksMainPath(
  { importer, imported, name }: Break,
  files: readonly ChangedFile[],
): boolean {
  const language = languageOf(importer)?.name ?? '';
  const isRelative = imported.specifier.startsWith('.');
  const mayBeRemapped =
    !isRelative && files.some(({ path }) => configuresImports(path) || BUILD_SETTINGS.test(path));
  // A bare name may also be a library's, and a member may be a local variable's.
  const mayBeLibrary = name === null && !/[./]/.test(imported.specifier);
  return (
    imported.need === 'static' &&
    (name === null || imported.names.includes(name) || imported.isNeverHidden === true) &&
    CERTAIN_LANGUAGES.has(language) &&
    roleOf(importer) === 'source' &&
    !OFF_THE_MAIN_PATH.test(importer) &&
    !mayBeRemapped &&
    !mayBeLibrary
  );
}
